// The rule `require-checkpoint-after-await`. If a block's condition can change while its function is suspended, the
// rule reports each statement that awaits or yields and is not checked before the next statement runs.
import type { Rule } from "eslint";
import {
  ancestryOf,
  BlockFlow,
  childrenOf,
  isInSameFunction,
  isStatement,
  jumpKeyword,
  pathsIn,
  formPathsIn,
  type BreakIfForm,
  type Node,
  type Path,
} from "../../../text/tree.ts";
import { lintedFileOf } from "../locations.ts";
import { reportUnchecked, SUGGEST_MARK, type UncheckedStatement } from "../unchecked.ts";
import { canChangeMeanwhile } from "./condition.ts";

const isAsyncDisposal = (node: Node): boolean => node.type === "VariableDeclaration" && node.kind === "await using";

function suspends(node: Node): boolean {
  if (node.type === "ForOfStatement") return node.await;
  return node.type === "AwaitExpression" || node.type === "YieldExpression" || isAsyncDisposal(node);
}

/**
 * Returns the statement of `block` that holds the node at `path`. An inner block has checks of its own, so it counts as
 * one statement. Returns `undefined` for a jump such as `return await f()`, which no check could follow.
 */
function statementToCheck(path: Path, block: Node): Path | undefined {
  const ancestry = ancestryOf(path);
  const blockIndex = ancestry.findIndex(({ node }) => node === block);
  // These go from `path` out to the body of `block`.
  const withinBlock = ancestry.slice(0, blockIndex);
  // The declaration in a loop's head belongs to the loop.
  const innermost = withinBlock.find(({ node, key }) => isStatement(node) && key !== "init" && key !== "left")!;
  if (jumpKeyword(innermost.node)) return undefined;

  const isTestOrBodyOfBlock = ({ key, parent }: Path): boolean =>
    key !== "handler" && parent!.node.type === "BreakIfStatement";
  const outermostInnerBlock = withinBlock.slice(0, -1).findLast(isTestOrBodyOfBlock)?.parent;
  return outermostInnerBlock ?? innermost;
}

function findUncheckedSuspensions(block: BreakIfForm, blockPath: Path): UncheckedStatement[] {
  const flow = new BlockFlow(block, blockPath);
  const body: Path = { node: block.node.body, key: "body", parent: blockPath };
  const unchecked = new Map<Node, UncheckedStatement>();
  for (const path of pathsIn(body, isInSameFunction)) {
    const cause = path.node;
    if (!suspends(cause)) continue;
    const statement = statementToCheck(path, block.node);
    if (!statement || unchecked.has(statement.node)) continue;
    const data = { verb: cause.type === "YieldExpression" ? "yields" : "awaits" };

    if (statement === path && isAsyncDisposal(cause)) {
      // `await using` awaits where its scope ends, so a mark on the declaration would not help.
      const scope = ancestryOf(path).find(({ node }) => node.type === "BlockStatement")!;
      if (flow.mayRunUncheckedAfter(scope.node)) {
        unchecked.set(scope.node, { statement: cause, cause, data, toMark: undefined });
      }
    } else if (!flow.hasOwnCheck(statement) && flow.mayRunUncheckedFromHead(statement.node)) {
      // A mark adds a check after the whole statement, which helps only if unchecked code runs from there.
      const toMark = flow.mayRunUncheckedAfter(statement.node) ? statement.node : undefined;
      unchecked.set(statement.node, { statement: statement.node, cause, data, toMark });
    }
  }
  return [...unchecked.values()];
}

export const requireCheckpointAfterAwait: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: {
      description: "Require a check after each `await` or `yield` during which a `break if` condition can change",
    },
    hasSuggestions: true,
    schema: [],
    messages: {
      unchecked: "The condition can change while this statement {{verb}}, but it is not checked before the next one.",
      mark: SUGGEST_MARK,
    },
  },

  create: (context) => ({
    Program() {
      const file = lintedFileOf(context);
      if (!file) return;
      const unchecked: UncheckedStatement[] = [];
      for (const path of formPathsIn(file.analyzed.analysis.programPath)) {
        const { form } = path;
        if (form?.kind !== "breakIf") continue;
        const condition = childrenOf(path, "test")[0]!;
        if (canChangeMeanwhile(condition)) unchecked.push(...findUncheckedSuspensions(form, path));
      }
      reportUnchecked(context, file, unchecked);
    },
  }),
};

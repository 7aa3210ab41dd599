import type { Rule } from "eslint";
import {
  ancestryOf,
  BlockFlow,
  childrenOf,
  isInSameFunction,
  jumpKeyword,
  pathsIn,
  trailsIn,
  type BreakIfForm,
  type Node,
  type Path,
} from "../../../text/tree.ts";
import { fileOf } from "../locations.ts";
import { reportUnchecked, SUGGEST_MARK, type Unchecked } from "../unchecked.ts";
import { canChangeMeanwhile } from "./condition.ts";

const isAsyncDisposal = (node: Node): boolean => node.type === "VariableDeclaration" && node.kind === "await using";

function suspends(node: Node): boolean {
  return /^(Await|Yield)Expression$/.test(node.type) || (node.type === "ForOfStatement" && node.await);
}

/** The statement of `block` that holds the node. An inner block has checks of its own, so it counts as one statement. */
function statementOf(path: Path, block: Node): Path | undefined {
  const ancestry = ancestryOf(path);
  const within = ancestry.slice(
    0,
    ancestry.findIndex(({ node }) => node === block),
  );
  const own = within.find(
    ({ node, key }) => /(Statement|Declaration)$/.test(node.type) && key !== "init" && key !== "left",
  )!;
  if (jumpKeyword(own.node)) return undefined;
  const inInnerBlock = ({ key, parent }: Path): boolean =>
    key !== "handler" && parent!.node.type === "BreakIfStatement";
  return within.slice(0, -1).findLast(inInnerBlock)?.parent ?? own;
}

function uncheckedIn(block: BreakIfForm, blockPath: Path): Unchecked[] {
  const flow = new BlockFlow(block, blockPath);
  const found = new Map<Node, Unchecked>();
  for (const path of pathsIn({ node: block.node.body, key: "body", parent: blockPath }, isInSameFunction)) {
    const statement = (suspends(path.node) || isAsyncDisposal(path.node)) && statementOf(path, block.node);
    if (!statement || found.has(statement.node)) continue;
    const data = { verb: path.node.type === "YieldExpression" ? "yields" : "awaits" };

    if (statement === path && isAsyncDisposal(path.node)) {
      // It awaits where its scope ends.
      const scope = ancestryOf(path).find(({ node }) => node.type === "BlockStatement")!;
      if (flow.runsOnAfter(scope.node))
        found.set(scope.node, { statement: path.node, cause: path.node, data, toMark: undefined });
    } else if (!flow.hasOwnCheck(statement) && flow.runsOnFromHead(statement.node)) {
      const toMark = flow.runsOnAfter(statement.node) ? statement.node : undefined;
      found.set(statement.node, { statement: statement.node, cause: path.node, data, toMark });
    }
  }
  return [...found.values()];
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
      const file = fileOf(context);
      if (!file) return;
      const findings = trailsIn(file.reading.analysis.trail).flatMap((trail) => {
        const { form } = trail;
        const isAtRisk = form?.kind === "breakIf" && canChangeMeanwhile(childrenOf(trail, "test")[0]!);
        return isAtRisk ? uncheckedIn(form, trail) : [];
      });
      reportUnchecked(context, file, findings);
    },
  }),
};

// The rule `no-unchecked-result`. In a block that uses `try.result`, it reports a step that lacks its `try` or `await`.
import type { Rule } from "eslint";
import {
  ancestryOf,
  expressionOf,
  isInSameFunction,
  nodePredicate,
  pathsIn,
  spanOf,
  formPathsIn,
  withoutParentheses,
  type BreakIfForm,
  type Node,
  type Path,
} from "../../../text/tree.ts";
import { lintedFileOf, locationOf } from "../locations.ts";
import { reportUnchecked, SUGGEST_MARK, type UncheckedStatement } from "../unchecked.ts";
import { createCallMatcher } from "./by-calls.ts";
import { createTypeMatcher } from "./by-types.ts";
import { resultUsageOf, staticKeyOf, type ResultUsage, type StepMatcher } from "./steps.ts";

const isCallLike = nodePredicate(
  "AwaitExpression",
  "CallExpression",
  "OptionalCallExpression",
  "TaggedTemplateExpression",
  "YieldExpression",
);
const canHaveStepValue = nodePredicate("ExpressionStatement", "VariableDeclaration");

/** Returns the calls that can give the expression its value, as `b()` does in `a && b()`. */
function valueCallsOf(node: Node): Node[] {
  if (node.type === "LogicalExpression") return valueCallsOf(node.right);
  if (node.type === "ConditionalExpression") return [node.consequent, node.alternate].flatMap(valueCallsOf);
  if (node.type === "ParenthesizedExpression") return valueCallsOf(node.expression);
  return isCallLike(node) ? [node] : [];
}

/** Returns the name that a property of a pattern reads, or the index that an element does. */
function keyReadByPart(part: Node | null, index: number): string | undefined {
  if (!part) return undefined;
  if (!("key" in part)) return String(index);
  const isComputed = "computed" in part && part.computed === true;
  return staticKeyOf(part.key, isComputed);
}

/**
 * Whether `target` is a pattern such as `{ data }`, which takes neither `error` nor a property that the condition
 * tests. If the condition tests no property, we cannot tell which part shows a failure, and the answer is `false`.
 */
function omitsFailure(target: Node, testedProperties: string[]): boolean {
  if (target.type !== "ObjectPattern" && target.type !== "ArrayPattern") return false;
  const parts = target.type === "ObjectPattern" ? target.properties : target.elements;
  if (parts.at(-1)?.type === "RestElement" || testedProperties.length === 0) return false;
  const keys = parts.map(keyReadByPart);
  return ![...testedProperties, "error"].some((name) => keys.includes(name));
}

/** Returns the calls whose value the statement drops, or destructures without the part that shows a failure. */
function droppedValuesOf(statement: Node, { properties }: ResultUsage): Node[] {
  if (statement.type === "VariableDeclaration") {
    return statement.declarations
      .filter(({ id, init }) => init && omitsFailure(id, properties))
      .flatMap(({ init }) => valueCallsOf(init!));
  }
  if (statement.type !== "ExpressionStatement") return [];
  const expression = withoutParentheses(statement.expression);
  if (expression.type !== "AssignmentExpression") return valueCallsOf(expression);
  return omitsFailure(expression.left, properties) ? valueCallsOf(expression.right) : [];
}

const isMarkedValueStep = ({ node, parent }: Path): boolean =>
  parent!.node.type === "MarkedStatement" && canHaveStepValue(node);

/** Returns the unmarked statements of the block that drop a value like those of its marked steps. */
function findDroppedValues(
  block: BreakIfForm,
  blockPath: Path,
  usage: ResultUsage,
  matcher: StepMatcher,
): UncheckedStatement[] {
  const body: Path = { node: block.node.body, key: "body", parent: blockPath };
  const unchecked: UncheckedStatement[] = [];
  for (const path of pathsIn(body, (child) => isInSameFunction(child) && !isMarkedValueStep(child))) {
    const statement = path.node;
    const cause = droppedValuesOf(statement, usage).find(matcher.isAlike);
    if (!cause) continue;
    // A `try` belongs to the nearest block, and cannot stand in the head of a loop.
    const nearestBody = ancestryOf(path).find(
      ({ key, parent }) => key === "body" && parent!.node.type === "BreakIfStatement",
    );
    const canBeMarked = nearestBody === body && path.key !== "init";
    unchecked.push({ statement, cause, data: {}, toMark: canBeMarked ? statement : undefined });
  }
  return unchecked;
}

export const noUncheckedResult: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Disallow values that the `try.result` of a block's condition should see, and cannot" },
    hasSuggestions: true,
    schema: [],
    messages: {
      unchecked:
        "This value is like those of the marked steps, but nothing checks it. Add `try`, or `void` to drop it.",
      promise: "This step's value is a promise, so `try.result` is not its outcome. Did you forget `await`?",
      mark: SUGGEST_MARK,
    },
  },

  create: (context) => ({
    Program() {
      const file = lintedFileOf(context);
      if (!file) return;
      const dropped = new Map<Node, UncheckedStatement>();
      // An inner block comes later and overwrites the entry of an outer one, since its mark is the one to suggest.
      for (const path of formPathsIn(file.analyzed.analysis.programPath)) {
        const { form } = path;
        if (form?.kind !== "breakIf" || form.values.size === 0) continue;
        const usage = resultUsageOf(path, form);
        const values = [...form.values.values()].map(expressionOf);
        const matcher = createTypeMatcher(context, values, usage) ?? createCallMatcher(values, path);
        for (const unchecked of findDroppedValues(form, path, usage, matcher)) {
          dropped.set(unchecked.statement, unchecked);
        }
        if (usage.takesPromises) continue;
        for (const value of values.filter(matcher.isPromise)) {
          context.report({ loc: locationOf(context, spanOf(value)), messageId: "promise" });
        }
      }
      reportUnchecked(context, file, [...dropped.values()]);
    },
  }),
};

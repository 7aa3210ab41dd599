import type { Rule } from "eslint";
import {
  ancestryOf,
  expressionOf,
  isInSameFunction,
  pathsIn,
  spanOf,
  trailsIn,
  withoutParentheses,
  type BreakIfForm,
  type Node,
  type Path,
} from "../../../text/tree.ts";
import { fileOf, locationOf } from "../locations.ts";
import { reportUnchecked, SUGGEST_MARK, type Unchecked } from "../unchecked.ts";
import { byCalls } from "./by-calls.ts";
import { byTypes } from "./by-types.ts";
import { demandsOf, type Demands, type StepValues } from "./steps.ts";

const COMPUTES = /^((Optional)?Call|Await|Yield|TaggedTemplate)Expression$/;

/** The calls whose value the statement drops, or takes apart without its error or a part that the condition tests. */
function droppedBy(statement: Node, { properties }: Demands): Node[] {
  const outcomesOf = (node: Node): Node[] => {
    if (node.type === "LogicalExpression") return outcomesOf(node.right);
    if (node.type === "ConditionalExpression") return [node.consequent, node.alternate].flatMap(outcomesOf);
    if (node.type === "ParenthesizedExpression") return outcomesOf(node.expression);
    return COMPUTES.test(node.type) ? [node] : [];
  };
  const isLeftOut = (pattern: Node): boolean => {
    if (pattern.type !== "ObjectPattern" && pattern.type !== "ArrayPattern") return false;
    const parts = pattern.type === "ObjectPattern" ? pattern.properties : pattern.elements;
    const keys = parts.map(
      (part, index) => part && ("key" in part ? "name" in part.key && part.key.name : String(index)),
    );
    return (
      parts.at(-1)?.type !== "RestElement" &&
      properties.length > 0 &&
      ![...properties, "error"].some((one) => keys.includes(one))
    );
  };

  if (statement.type === "VariableDeclaration") {
    return statement.declarations.flatMap(({ id, init }) => (init && isLeftOut(id) ? outcomesOf(init) : []));
  }
  if (statement.type !== "ExpressionStatement") return [];
  const expression = withoutParentheses(statement.expression);
  if (expression.type !== "AssignmentExpression") return outcomesOf(expression);
  return isLeftOut(expression.left) ? outcomesOf(expression.right) : [];
}

function droppedIn(block: BreakIfForm, path: Path, demands: Demands, steps: StepValues): Unchecked[] {
  const body: Path = { node: block.node.body, key: "body", parent: path };
  const isUnmarked = (child: Path): boolean =>
    isInSameFunction(child) &&
    !(child.parent!.node.type === "MarkedStatement" && /^(Expression|Variable)/.test(child.node.type));
  return [...pathsIn(body, isUnmarked)].flatMap((one) => {
    const { node: statement, key } = one;
    const cause = droppedBy(statement, demands).find(steps.isAlike);
    if (!cause) return [];
    // A `try` belongs to the nearest block, and cannot stand in the head of a loop.
    const nearest = ancestryOf(one).find(
      ({ key, parent }) => key === "body" && parent!.node.type === "BreakIfStatement",
    );
    return { statement, cause, data: {}, toMark: nearest === body && key !== "init" ? statement : undefined };
  });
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
      const file = fileOf(context);
      if (!file) return;
      const dropped = new Map<Node, Unchecked>();
      // Inner blocks come later, and theirs is the mark to suggest.
      for (const path of trailsIn(file.reading.analysis.trail)) {
        const { form } = path;
        if (form?.kind !== "breakIf" || form.values.size === 0) continue;
        const demands = demandsOf(path, form);
        const values = [...form.values.values()].map(expressionOf);
        const steps = byTypes(context, values, demands) ?? byCalls(values, path);
        for (const found of droppedIn(form, path, demands, steps)) dropped.set(found.statement, found);
        for (const value of demands.takesPromises ? [] : values.filter(steps.isPromise)) {
          context.report({ loc: locationOf(context, spanOf(value)), messageId: "promise" });
        }
      }
      reportUnchecked(context, file, [...dropped.values()]);
    },
  }),
};

// Writes the types that ejected code has to spell out for TypeScript. Here the `satisfies` keeps the array literal a
// tuple, as the pattern did before the constant came between them:
//
//   break if !try.result {
//     try const [a, b] = [1, "x"];
//   }
//
// becomes
//
//   steps: {
//     const aResult = [1, "x"] satisfies [unknown, unknown] | NonNullable<unknown> | null | undefined;
//     if (!aResult) break steps;
//     const [a, b] = aResult;
//   }
//
// The other types are written only after TypeScript has reported an error. See `Workaround` in plan.ts.
import type { StepValue } from "../../../analysis/forms.ts";
import { testedParts } from "../../../analysis/result-tests.ts";
import { spanOf } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { bindsTightly } from "../layout.ts";
import { tupleShapeOf } from "../type-hints/tuples.ts";
import type { BlockPlan } from "./plan.ts";

/** Matches a single property access whose key is an identifier, such as `["error"]`, and captures the key. */
const PLAIN_KEY = /^\["([a-z_$][\w$]*)"\]$/i;

/**
 * Returns the value that a failed guard assigns for a handler after the block. That is the step's variable, or with the
 * `cast` workaround `user as typeof user & { error: typeof user.error }`, which keeps what the guard has narrowed.
 */
export function valueForHandler({ isTypeScript }: Context, plan: BlockPlan, { name }: StepValue): string {
  if (!plan.workarounds.includes("cast")) return name;
  const types = [`typeof ${name}`];
  // These are the properties that are narrowed when the condition is true.
  for (const access of testedParts(plan.form.node.test, true)) {
    const key = PLAIN_KEY.exec(access)?.[1];
    if (key) types.push(`{ ${key}: typeof ${name}.${key} }`);
  }
  const type = types.join(" & ");
  return isTypeScript ? `${name} as ${type}` : `/** @type {${type}} */ (${name})`;
}

/**
 * Adds a `satisfies` to the value of a step with an array pattern. In TypeScript, an array literal always gets one. On
 * a call the type could become the type argument, so any other value gets one only with the `tuple` workaround.
 */
export function keepTuples({ edits, isTypeScript }: Context, plan: BlockPlan, value: StepValue): void {
  if (value.kind !== "pattern") return;
  const declarator = value.statement.declarations[0]!;
  const shape = tupleShapeOf(declarator);
  if (!shape) return;
  const init = declarator.init!;
  const isNeeded = plan.workarounds.includes("tuple") || (isTypeScript && init.type === "ArrayExpression");
  if (!isNeeded) return;

  // The union accepts any value. Linters would object to `{}` and to `void` in it.
  const type = `${shape} | NonNullable<unknown> | null | undefined`;
  const { start, end } = spanOf(init);
  if (!isTypeScript) {
    edits.replace(start, start, undefined, [`/** @satisfies {${type}} */ (`]);
    edits.closeExpression(end, ")");
  } else if (bindsTightly(init) || init.type === "AwaitExpression") {
    edits.closeExpression(end, ` satisfies ${type}`);
  } else {
    edits.replace(start, start, undefined, ["("]);
    edits.closeExpression(end, `) satisfies ${type}`);
  }
}

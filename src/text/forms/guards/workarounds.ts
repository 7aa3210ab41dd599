// Types that ejected code has to spell out. See `Remedy`.
import type { StepValue } from "../../../analysis/forms.ts";
import { testedParts } from "../../../analysis/result-tests.ts";
import { spanOf } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { bindsTightly } from "../layout.ts";
import { tupleShapeOf } from "../type-hints/tuples.ts";
import type { BlockPlan } from "./plan.ts";

const PLAIN_KEY = /^\["([a-z_$][\w$]*)"\]$/i;

/** What a failed check hands to a handler that stays behind. */
export function handedValue({ isTypeScript }: Context, { form, remedies }: BlockPlan, { name }: StepValue): string {
  if (!remedies.includes("cast")) return name;
  const keys = testedParts(form.node.test, true).flatMap((path) => PLAIN_KEY.exec(path)?.[1] ?? []);
  const type = [`typeof ${name}`, ...keys.map((key) => `{ ${key}: typeof ${name}.${key} }`)].join(" & ");
  return isTypeScript ? `${name} as ${type}` : `/** @type {${type}} */ (${name})`;
}

/** An array literal always needs it. In a call it could become the type argument, so there it is a remedy. */
export function keepTuples({ edits, isTypeScript }: Context, { remedies }: BlockPlan, value: StepValue): void {
  const declarator = value.kind === "pattern" ? value.statement.declarations[0]! : undefined;
  const shape = declarator && tupleShapeOf(declarator);
  // The union takes any value. Linters object to `{}` and to `void` in it.
  const type = shape && `${shape} | NonNullable<unknown> | null | undefined`;
  const init = declarator?.init;
  if (!type || !(remedies.includes("tuple") || (isTypeScript && init!.type === "ArrayExpression"))) return;
  const isBare = isTypeScript && (bindsTightly(init!) || init!.type === "AwaitExpression");
  const { start, end } = spanOf(init!);
  if (!isBare) edits.replace(start, start, undefined, [isTypeScript ? "(" : `/** @satisfies {${type}} */ (`]);
  edits.closeExpression(end, (isBare ? "" : ")") + (isTypeScript ? ` satisfies ${type}` : ""));
}

// A step whose value is needed puts it into a constant, unless a variable of the user's serves.
import type * as t from "@babel/types";
import type { MarkForm, StepValue } from "../../analysis/forms.ts";
import { isAnonymous } from "../../analysis/values.ts";
import { keywordSpan, spanOf } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import { moved, standIn, type Piece } from "../edits/edits.ts";
import { hintOfStep } from "./coverage.ts";
import { remainsOf } from "./layout.ts";
import { copyOf } from "./result.ts";
import { tupleKeeper } from "./type-hints/tuples.ts";

/** Rewrites the step's start. Returns the statements that go before and after the check, without semicolons. */
export function holdValue(context: Context, mark: MarkForm, value: StepValue): { before?: Piece[]; after?: Piece[] } {
  const { constant } = value;
  if (value.kind === "name") return constant ? { before: [`const ${constant} = ${value.target}`] } : {};

  const { edits } = context;
  const marker = keywordSpan(mark.node, "try");
  const { start } = spanOf(value.statement);
  if (!constant) {
    // The step is a bare name. A linter would call that an unused expression.
    edits.replace(start, start, marker, ["void "]);
    return {};
  }
  // A label cannot stand on a declaration, and nothing in a statement with a value could jump to it.
  const opener = mark.statement === mark.node && mark.node.body === value.statement ? "const " : "; const ";
  if (value.kind === "expression") {
    edits.replace(start, start, marker, [`${opener}${constant} = `]);
    asInitializer(context, value.statement.expression);
    return {};
  }

  const declarator = value.statement.declarations[0]!;
  const { id, init } = declarator;
  const annotation = "typeAnnotation" in id && id.typeAnnotation;
  const head = { start, end: annotation ? spanOf(annotation).start : spanOf(id).end };
  const pattern = { start: spanOf(id).start, end: head.end };
  // A copy of the pattern keeps the line numbers. But a pattern that holds a form must move, to take its edits along.
  const moves = context.style.layout.line || value.holdsForm;
  const remains = moves ? [] : remainsOf(context, head.start, head.end);
  edits.takeAway(head, marker, [standIn(opener, head), standIn(constant, pattern), ...remains]);
  asInitializer(context, init!, tupleKeeper(context, declarator));
  const declaration = moves ? [moved(head)] : [`${value.statement.kind} `, ...copyOf(context, id, 1, pattern)];
  return { after: [hintOfStep(context, mark), ...declaration, " = ", standIn(constant, spanOf(init!))] };
}

/** `through` is a function that the value passes. */
function asInitializer({ edits }: Context, expression: t.Expression, through?: string): void {
  const ownOpener = isAnonymous(expression) ? "(void 0, " : expression.type === "SequenceExpression" ? "(" : "";
  const opener = through ? `${through}(` : ownOpener;
  if (!opener) return;
  const { start, end } = spanOf(expression);
  edits.replace(start, start, undefined, [opener]);
  edits.closeExpression(end, ")");
}

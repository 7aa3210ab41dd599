// Ejects the frame of a block: its head, its braces and its handler go, as far as the plan allows.
import type { BreakIfForm, Handler } from "../../../analysis/forms.ts";
import type { Trail } from "../../../analysis/trail.ts";
import { keywordSpan, spanOf, statementsOf, type Node } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { line, shift, unshift, type Piece } from "../../edits/edits.ts";
import { lowerHandler, openHandled } from "../handler.ts";
import { after, remainsOf } from "../layout.ts";
import { lowerStep } from "../step.ts";
import type { Braces } from "./braces.ts";
import type { GuardWriter } from "./guard.ts";
import type { Habits } from "./habits.ts";
import type { BlockPlan } from "./plan.ts";

export function ejectBlock(
  context: Context,
  plan: BlockPlan,
  guards: GuardWriter,
  braces: Braces,
  habits: Habits,
): void {
  const { source, edits } = context;
  const { form, path, copiesHandler, jump } = plan;
  const { node, steps } = form;
  const [marker, whole, body] = [keywordSpan(node, "break"), spanOf(node), spanOf(node.body)];
  const handler = copiesHandler ? undefined : form.handler;
  const outer = source.indentAt(whole.start);
  const label = jump === "label" && form.checkedStatements.length > 0 ? `${form.label}: ` : "";
  const isWrapped = handler && !braces.areDropped(handler.node.body);
  const separator = source.atLineEnd(body.start + 1) ? line(outer) : " ";

  const variable = declarationOf(context, handler, isWrapped ? outer + source.indentUnit : outer);
  const opener = isWrapped
    ? openHandled(context, form, handler, variable)
    : ["", ...variable.flatMap((one) => [...one, separator])];
  guards.condition.replaceHead([opener[0] as string, ...opener.slice(1), label], marker);

  const isDropped = braces.areDropped(node.body);
  const [first] = steps;
  // A first `step:` goes with the brace, or it would leave an empty line.
  const firstMarker = isDropped && first?.statements[0] && first.marker;
  const takesMarker =
    firstMarker && source.afterSpace(body.start + 1) === firstMarker.start && !source.slice(firstMarker).includes("/");
  if (isDropped) {
    const start = source.afterSpace(takesMarker ? firstMarker.end! : body.start + 1);
    const inner = levelOf(context, form);
    edits.replace(body.start, start, marker, [
      shift(inner, outer),
      ...(takesMarker ? [shift(source.indentAt(start), inner)] : []),
    ]);
    habits.separate(statementBefore(path));
  } else if (source.text[body.start] === "<") edits.replace(body.start, body.start + 1, marker, ["{"]);

  for (const step of steps) {
    const isTaken = takesMarker && step === first;
    lowerStep(context, form, isTaken ? { ...step, marker: undefined } : step, (statement, separator) =>
      guards.at(
        { statement, indent: source.indentAt(statement.start!), isInline: separator === " ", mayStayOpen: false },
        separator,
      ),
    );
    if (isTaken) edits.append(after(context, step.statements.at(-1)!).offset, undefined, [unshift]);
  }

  if (isDropped) return dropCloser(context, habits, node.body, whole.end);
  if (source.text[body.start] === "<")
    edits.replace(body.end - 1, body.end, { start: body.end - 1, end: body.end }, ["}"]);
  if (copiesHandler) edits.replace(body.end, whole.end, undefined, []);
  if (!handler) return;

  const constant = handler.value && handler.value.constant !== handler.value.variable;
  const start = constant ? `const ${handler.value!.constant} = ${handler.value!.variable};` : "";
  if (isWrapped) return lowerHandler(context, form, handler, { start, beforeLine: "" });

  const own = spanOf(handler.node.body);
  const content = source.afterSpace(own.start + 1);
  const remains = remainsOf(context, body.end, own.start);
  const isEmpty = content === own.end - 1 && remains.length === 0;
  const [statement] = statementsOf(handler.node.body);
  const inner =
    statement && source.startsLine(statement.start!) ? source.indentAt(statement.start!) : outer + source.indentUnit;
  const opening = [
    ...(start ? [separator, start] : []),
    ...(isEmpty ? [] : [separator]),
    ...remains,
    shift(inner, outer),
  ];
  edits.replace(body.end, content, marker, opening);
  dropCloser(context, habits, handler.node.body, whole.end);
}

function statementBefore({ previous, parent }: Trail): Node | undefined {
  const { node } = parent!;
  if (node.type === "MarkedStatement") return statementBefore(parent!);
  return previous ?? ("directives" in node ? node.directives.at(-1) : undefined);
}

/** The lines that declare the variable in which a failed check hands its value to the handler. */
function declarationOf({ isTypeScript }: Context, handler: Handler | undefined, indent: string): Piece[][] {
  if (!handler?.value) return [];
  const excuse = "// biome-ignore lint/suspicious/noImplicitAnyLet: it gets the types of the steps that fail";
  return [[...(isTypeScript ? [excuse, line(indent)] : []), `let ${handler.value.variable};`]];
}

/** The indentation of the block's statements, once its `step:` markers are gone. */
function levelOf({ source }: Context, { node }: BreakIfForm): string {
  const outer = source.indentAt(node.start!);
  const first = statementsOf(node.body).find(({ start }) => source.startsLine(start!));
  const own = first ? source.indentAt(first.start!) : "";
  return own.length > outer.length ? own : outer + source.indentUnit;
}

/** Removes all from the block's `}` to `end`. */
function dropCloser({ source, edits }: Context, habits: Habits, block: BreakIfForm["node"]["body"], end: number): void {
  const closer = spanOf(block).end - 1;
  const last: Node | undefined = statementsOf(block).at(-1);
  const endsInComment = source.commentBefore(closer)?.isLine && !source.atLineEnd(end);
  habits.separate(last, end);
  const start = Math.max(source.beforeSpace(closer), source.afterSpace(spanOf(block).start + 1));
  const nextLine = endsInComment ? [line(source.indentAt(closer))] : [];
  edits.replace(start, endsInComment ? source.afterBlanks(end) : end, undefined, [unshift, ...nextLine]);
}

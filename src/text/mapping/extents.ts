// Describes the forms and their parts as spans of the source, for integrations that do not see the syntax tree.
import type { Form, StepValue } from "../../analysis/forms.ts";
import { expressionOf } from "../../analysis/values.ts";
import { spanOf, type Node, type Span } from "../../syntax/nodes.ts";

/** The source of a form that is a statement, with the labels that belong to it. */
export interface FormExtent extends Span {
  kind: Exclude<Form["kind"], "result">;
  /** Where it starts after those labels. */
  keyword: number;
  /** It is the unbraced body of another statement, and the lowered text gives it braces. */
  isLoneBody: boolean;
}

/**
 * The extent of each form but `try.result`, which is an expression. The editor plugin uses them to select and move
 * whole forms, and `keepsForms` to find the forms that an edit touches.
 */
export function formExtentsOf(forms: Form[]): FormExtent[] {
  return forms
    .filter((form) => form.kind !== "result")
    .map((form) => {
      const { start: keyword, end } = spanOf(form.node);
      const isLoneBody = "slot" in form && !form.slot.inList;
      return { kind: form.kind, start: spanOf(nodeWithLabels(form)).start, end, keyword, isLoneBody };
    });
}

/**
 * The whole statement that lowering works on. A mark's check follows the labeled statement, and a loop's labels may
 * move into generated code. Other forms leave their labels alone: in `outer: break if …`, `outer:` is plain code.
 */
function nodeWithLabels(form: Form): Node {
  if (form.kind === "mark") return form.statement;
  if (form.kind === "loop") return form.labels[0] ?? form.node;
  return form.node;
}

/** A step whose value `try.result` reads, such as `try const user = load();`. */
export interface StepParts {
  statement: Span;
  /** The code that gives the value. */
  expression: Span;
  /** The name or pattern that it declares. */
  target: Span | undefined;
}

export interface BlockParts {
  /** With the blanks up to the brace. */
  condition: Span;
  /** Nothing until the block is closed. */
  end: number | undefined;
  handler: Span | undefined;
  /** None unless it uses `try.result`. */
  steps: StepParts[];
}

export function blockPartsOf(forms: Form[]): BlockParts[] {
  return forms
    .filter((form) => form.kind === "breakIf")
    .map((block) => {
      const { test, body, missing, handler } = block.node;
      return {
        condition: { start: spanOf(test).start, end: spanOf(body).start },
        end: missing ? undefined : spanOf(body).end,
        handler: handler ? spanOf(handler.body) : undefined,
        steps: [...block.values.values()].map(stepPartsOf),
      };
    });
}

function stepPartsOf(value: StepValue): StepParts {
  const { statement } = value;
  return {
    statement: spanOf(statement),
    expression: spanOf(expressionOf(value)),
    target: statement.type === "VariableDeclaration" ? spanOf(statement.declarations[0]!.id) : undefined,
  };
}

/** A `try.result` in a handler. */
export interface HandlerResult {
  /** The constant that it becomes. */
  name: string;
  /** Where the block starts that it belongs to. */
  owner: number;
}

export function handlerResultsIn(forms: Form[], { start, end }: Span): HandlerResult[] {
  const results: HandlerResult[] = [];
  for (const form of forms) {
    // Only a `try.result` in a handler has a name. In a condition, the name differs from check to check.
    if (form.kind !== "result" || !form.name) continue;
    const span = spanOf(form.node);
    if (start <= span.start && span.end <= end) results.push({ name: form.name, owner: spanOf(form.block!).start });
  }
  return results;
}

// Describes the forms and their parts as spans of the source, for integrations that do not see the syntax tree.
import type { Form, StepValue } from "../../analysis/forms.ts";
import { expressionOf } from "../../analysis/values.ts";
import { spanOf, type Node, type Span } from "../../syntax/nodes.ts";

/** The source span of a form that is a statement. The span of a mark or a loop includes its labels. */
export interface FormExtent extends Span {
  /** A `"loop"` is an ordinary loop that has a `continue>`. It counts as a form, since lowering may rewrite it. */
  kind: Exclude<Form["kind"], "result">;
  /** The offset of the form's keyword, which comes after any labels. */
  keyword: number;
  /** Whether the form is an unbraced body, as in `if (a) try load();`. The lowered text gives it braces. */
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
  /** The expression that computes the value: `load()`. */
  expression: Span;
  /** The name or pattern that the step declares, if any: `user`. */
  target: Span | undefined;
}

/** The source spans of the parts of a `break if` block. */
export interface BlockParts {
  /** The condition, including the blanks up to the block's brace. */
  condition: Span;
  /** The end of the block's body, or `undefined` while the user has not typed its closer. */
  end: number | undefined;
  handler: Span | undefined;
  /** Empty unless the block uses `try.result`. */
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
  /** The name of the constant that the `try.result` becomes. */
  name: string;
  /** The start of the block that the handler belongs to. */
  owner: number;
}

/** Each `try.result` of a handler within the source span. An edit that moves one must keep it with its block. */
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

// Writes the check after one statement as a person would: `if (test) exit`. The exit is what the plan has chosen, here
// a copy of the handler:
//
//   function run() {
//     break if try.result.error {
//       try const user = load();
//     } on break {
//       log(try.result);
//       throw try.result.error;
//     }
//   }
//
// becomes
//
//   function run() {
//     const user = load();
//     if (user.error) {
//       log(user);
//       throw user.error;
//     }
//   }
import { createLabeledBreak } from "../../../analysis/flow/exits.ts";
import type { ResultForm, StepValue } from "../../../analysis/forms.ts";
import { jumpKeyword } from "../../../analysis/kinds.ts";
import { hasLineBreak } from "../../../syntax/lines.ts";
import { spanOf, withoutParentheses, type Node, type Span } from "../../../syntax/nodes.ts";
import type { Context, MovedCondition } from "../../context.ts";
import { withCheckedStep, copy, line, shift, statementStart, unshift, type Piece } from "../../edits/edits.ts";
import { takesSemicolon } from "../../edits/semicolons.ts";
import { handlerCoverageHint } from "../coverage.ts";
import { replaceResults } from "../result.ts";
import { isJumpInSource } from "./exit.ts";
import type { Formatting } from "./formatting.ts";
import type { BlockPlan } from "./plan.ts";
import { valueForHandler } from "./workarounds.ts";

/** Where a guard goes. */
export interface GuardSite {
  /** The statement that the guard follows. */
  statement: Node;
  /** The indentation of that statement in the source. */
  indent: string;
  /** The guard shares its line with other code. */
  isInline: boolean;
  /** The user's next code comes after this offset. It is `undefined` if generated code comes next, on a new line. */
  end: number | undefined;
}

/** A part of a guard's body: one generated statement, or a copy of some statements or of a comment. */
interface ExitPart {
  pieces: Piece[];
  /** The part ends in a statement that takes a semicolon, and has none yet. */
  lacksSemicolon: boolean;
  /** The part is one jump without comments around it, so it needs no braces. */
  isLoneJump: boolean;
  /** The part has line breaks or comments, so it cannot share a line. */
  needsLines: boolean;
}

/** Writes the guards of one block. */
export class GuardWriter {
  readonly condition: MovedCondition;

  /** `propertyByResult` has the property `key: try.result` for each `try.result` that is the value of one. */
  constructor(
    private readonly context: Context,
    private readonly plan: BlockPlan,
    private readonly formatting: Formatting,
    private readonly propertyByResult: Map<Node, Node>,
  ) {
    this.condition = context.style.moveCondition(context, plan.form);
  }

  /** Returns the guard for `site`, with `separator` before it. */
  guardAt(site: GuardSite, separator: Piece): Piece[] {
    const { statement, indent, isInline, end } = site;
    const { formatting } = this;
    const { usesSemicolons, bracesLoneExit } = formatting.conventions;
    const value = this.plan.form.values.get(statement);
    const head = this.#ifHead(statement, value);
    const parts = this.#exitParts(value);
    const guardWith = (body: Piece[]): Piece[] =>
      this.condition.layOutCheck([statementStart, ...head, ...body], statement, separator);

    // `if (test) return;`
    // If `;[a] = b` follows, its semicolon ends the guard. The guard then gets no braces, since a semicolon after them
    // would be an empty statement.
    const borrowsSemicolon = !isInline && end !== undefined && formatting.isBeforeSemicolon(end);
    const isLoneJump = parts.length === 1 && parts[0]!.isLoneJump;
    if (isLoneJump && (borrowsSemicolon || !bracesLoneExit)) {
      const needsSemicolon = isInline || (end !== undefined && formatting.mayRunOn(end));
      const addsSemicolon = !borrowsSemicolon && (needsSemicolon || usesSemicolons);
      return guardWith(layOutExitPart(parts[0]!, { indent, addsSemicolon }));
    }

    // `if (test) { log(); return; }`
    if (isInline && !parts.some((part) => part.needsLines)) {
      const body = parts.flatMap((part) => [" ", ...layOutExitPart(part, { indent, addsSemicolon: true })]);
      return guardWith(["{", ...body, " }"]);
    }

    // A block with each part on its own line.
    const innerIndent = indent + this.context.source.indentUnit;
    const lines = parts.flatMap((part) => [
      line(innerIndent),
      ...layOutExitPart(part, { indent: innerIndent, addsSemicolon: usesSemicolons }),
    ]);
    return [...guardWith(["{"]), ...lines, line(indent), "}"];
  }

  /** Returns `if (test) ` for the guard after `statement`. */
  #ifHead(statement: Node, value: StepValue | undefined): Piece[] {
    const step = value ? { statement: spanOf(value.statement), otherOperands: [] } : undefined;
    const test = this.#insertValue(withCheckedStep(step, this.condition.copyForCheck(statement)), value);
    // Linters take an assignment in a single pair of parentheses for a mistake.
    const isAssignment = withoutParentheses(this.plan.form.node.test).type === "AssignmentExpression";
    if (isAssignment) return ["if ((", ...test, ")) "];
    return ["if (", ...test, ") "];
  }

  /**
   * Returns the guard's body, which ends with the jump, if there is one. Before that comes a copy of the handler. If
   * the handler stays after the block instead, the step's value is assigned to the handler's variable.
   */
  #exitParts(value: StepValue | undefined): ExitPart[] {
    const { context, plan } = this;
    const { form, copiesHandler, jump } = plan;
    const coverageHint = copiesHandler ? "" : handlerCoverageHint(context, form);
    const parts = copiesHandler ? this.#copyHandler(value) : [];

    const handlerVariable = form.handler?.value?.variable;
    if (!copiesHandler && handlerVariable && value) {
      const assignment = `${handlerVariable} = ${valueForHandler(context, plan, value)}`;
      parts.push(generatedExitPart(coverageHint + assignment, { isLoneJump: false }));
    }

    if (isJumpInSource(jump)) {
      parts.push(this.#copyPart(context.source.visibleSpanOf(jump.node), [jump.node]));
    } else if (jump) {
      const jumpNode = jump === "label" ? createLabeledBreak(form.label) : jump.node;
      parts.push(generatedExitPart(coverageHint + printJump(jumpNode), { isLoneJump: true }));
    }
    return parts;
  }

  /** Returns copies of the comments around `on break`, and of all that stands between the handler's braces. */
  #copyHandler(value: StepValue | undefined): ExitPart[] {
    const { source } = this.context;
    const { node } = this.plan.form;
    const handlerBody = node.handler!.body;
    const { start, end } = spanOf(handlerBody);
    const comments = source.commentsIn(spanOf(node.body).end, start);
    const parts = comments.map((comment) => this.#copyPart(comment, []));
    const content = { start: source.afterSpace(start + 1), end: source.beforeSpace(end - 1) };
    if (content.start < content.end) parts.push(this.#copyPart(content, handlerBody.body, value));
    return parts;
  }

  /** Copies `span`, which holds `statements` and perhaps comments. Its later lines lose their common indentation. */
  #copyPart(span: Span, statements: Node[], value?: StepValue): ExitPart {
    const { source } = this.context;
    const pieces = this.#insertValue([copy(span, this.plan.form.checkedStatements.length)], value);
    const firstAtLineStart = statements.find((statement) => source.startsLine(statement.start!));
    const commonIndent = source.indentAt(firstAtLineStart?.start ?? span.start);

    const lastStatement = statements.at(-1);
    const startsWithStatement = statements[0]?.start === span.start;
    const endsWithStatement = lastStatement !== undefined && lastStatement.end! >= span.end;
    const hasOuterComments = !startsWithStatement || !endsWithStatement;
    return {
      pieces: [shift(commonIndent, ""), ...pieces, unshift],
      lacksSemicolon: endsWithStatement && source.text[span.end - 1] !== ";" && takesSemicolon(lastStatement),
      isLoneJump: !hasOuterComments && statements.length === 1 && jumpKeyword(lastStatement) !== undefined,
      needsLines: hasOuterComments || hasLineBreak(source.slice(span)),
    };
  }

  /**
   * Replaces this block's `try.result` in the copies by the step's variable. A `try.result` that belongs to an outer
   * handler becomes that handler's constant.
   */
  #insertValue(pieces: Piece[], value: StepValue | undefined): Piece[] {
    return replaceResults(
      this.context,
      pieces,
      (use) => (use.block === this.plan.form.node ? value?.name : use.name),
      (use, name) => this.#shorthandStart(use, name) ?? use.node.start!,
    );
  }

  /** If `name` is `error`, then `{ error: try.result }` can become `{ error }`. Returns the start of such a key. */
  #shorthandStart(use: ResultForm, name: string): number | undefined {
    const property = this.propertyByResult.get(use.node);
    if (property?.type !== "ObjectProperty" || property.computed) return undefined;
    // `{ __proto__: x }` sets the prototype, and the shorthand does not.
    if (name === "__proto__") return undefined;
    const keyStart = spanOf(property.key).start;
    const beforeValue = this.context.source.text.slice(keyStart, spanOf(use.node).start);
    return beforeValue === `${name}: ` ? keyStart : undefined;
  }
}

function generatedExitPart(code: string, { isLoneJump }: { isLoneJump: boolean }): ExitPart {
  return { pieces: [code], lacksSemicolon: true, isLoneJump, needsLines: false };
}

/** Indents the part's later lines by `indent`. With `addsSemicolon`, a semicolon that it lacks is added. */
function layOutExitPart(part: ExitPart, options: { indent: string; addsSemicolon: boolean }): Piece[] {
  const semicolon = part.lacksSemicolon && options.addsSemicolon ? ";" : "";
  return [shift("", options.indent), ...part.pieces, unshift, semicolon];
}

/** Returns the code of a generated jump, such as `return` or `break steps`. */
function printJump(jump: Node): string {
  const label = "label" in jump && jump.label ? ` ${jump.label.name}` : "";
  return jumpKeyword(jump)! + label;
}

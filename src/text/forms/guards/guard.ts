// Writes the check after one statement as a person would: `if (test) exit`.
import type * as t from "@babel/types";
import { breakTo } from "../../../analysis/flow/exits.ts";
import type { StepValue } from "../../../analysis/forms.ts";
import { jumpKeyword } from "../../../analysis/kinds.ts";
import { hasLineBreak } from "../../../syntax/lines.ts";
import { spanOf, withoutParentheses, type Node, type Span } from "../../../syntax/nodes.ts";
import type { Context, MovedCondition } from "../../context.ts";
import { checking, copy, line, shift, statementStart, unshift, type Piece } from "../../edits/edits.ts";
import { takesSemicolon } from "../../edits/semicolons.ts";
import { hintOfHandler } from "../coverage.ts";
import { withResults } from "../result.ts";
import type { Habits } from "./conventions.ts";
import type { BlockPlan } from "./plan.ts";
import { handedValue } from "./workarounds.ts";
import { isWritten } from "./exit.ts";

/** Where a guard goes. */
export interface GuardSite {
  statement: Node;
  /** That of its line, as it is in the source. */
  indent: string;
  /** It shares its line with other code. */
  isInline: boolean;
  /** The user's next code is after this offset. Absent if generated code comes next, on a line of its own. */
  end: number | undefined;
}

/** Statements of the way out. `isOpen` says that the last has no semicolon. */
interface ExitPart {
  pieces: Piece[];
  isOpen: boolean;
  /** It is one jump, without comments. */
  isLone: boolean;
  /** It has line breaks or comments. */
  needsLines: boolean;
}

export class GuardWriter {
  readonly condition: MovedCondition;

  constructor(
    private readonly context: Context,
    private readonly plan: BlockPlan,
    private readonly habits: Habits,
    private readonly properties: Map<Node, Node>,
  ) {
    this.condition = context.style.moveCondition(context, plan.form);
  }

  /** `separator` goes before it. */
  at({ statement, indent, isInline, end }: GuardSite, separator: Piece): Piece[] {
    const { form } = this.plan;
    const value = form.values.get(statement);
    const step = value && { statement: spanOf(value.statement), otherOperands: [] };
    const test = this.#withValue(checking(step, this.condition.copyAfter(statement)), value);
    // Linters take one pair of parentheses around an assignment for a mistake.
    const isAssignment = withoutParentheses(form.node.test).type === "AssignmentExpression";
    const head = isAssignment ? ["if ((", ...test, ")) "] : ["if (", ...test, ") "];

    const inner = indent + this.context.source.indentUnit;
    const parts = this.#exitParts(value);
    const { habits } = this;
    const written = ({ pieces, isOpen }: ExitPart, at: string, staysOpen: boolean): Piece[] => [
      shift("", at),
      ...pieces,
      unshift,
      isOpen && !staysOpen ? ";" : "",
    ];
    const guard = (exit: Piece[]): Piece[] =>
      this.condition.layOut([statementStart, ...head, ...exit], statement, separator);

    const isEnded = !isInline && end !== undefined && habits.isBeforeSemicolon(end);
    if (parts.length === 1 && parts[0]!.isLone && (isEnded || !habits.bracesLoneExit)) {
      const mayStayOpen = !isInline && (end === undefined || !habits.mayRunOn(end));
      return guard(written(parts[0]!, indent, isEnded || (mayStayOpen && !habits.usesSemicolons)));
    }
    if (isInline && !parts.some(({ needsLines }) => needsLines)) {
      return guard(["{", ...parts.flatMap((part) => [" ", ...written(part, indent, false)]), " }"]);
    }
    const lines = parts.flatMap((part) => [line(inner), ...written(part, inner, !habits.usesSemicolons)]);
    return [...guard(["{"]), ...lines, line(indent), "}"];
  }

  #exitParts(value: StepValue | undefined): ExitPart[] {
    const { form, copiesHandler, jump } = this.plan;
    const hint = copiesHandler ? "" : hintOfHandler(this.context, form);
    const ours = (text: string, isLone: boolean): ExitPart => ({
      pieces: [hint + text],
      isOpen: true,
      isLone,
      needsLines: false,
    });
    const parts = copiesHandler ? this.#handlerParts(value) : [];
    const handedTo = !copiesHandler && form.handler?.value?.variable;
    if (handedTo && value) parts.push(ours(`${handedTo} = ${handedValue(this.context, this.plan, value)}`, false));

    if (isWritten(jump)) return [...parts, this.#copyOf(this.context.source.visibleSpanOf(jump.node), [jump.node])];
    if (!jump) return parts;
    const node = jump === "label" ? breakTo(form.label) : jump.node;
    const label = "label" in node && node.label ? ` ${node.label.name}` : "";
    return [...parts, ours(jumpKeyword(node)! + label, true)];
  }

  #handlerParts(value: StepValue | undefined): ExitPart[] {
    const { source } = this.context;
    const { body: block, handler } = this.plan.form.node;
    const body: t.BlockStatement = handler!.body;
    const comments = source.commentsIn(spanOf(block).end, spanOf(body).start).map((one) => this.#copyOf(one, []));
    const content = { start: source.afterSpace(spanOf(body).start + 1), end: source.beforeSpace(spanOf(body).end - 1) };
    return content.start < content.end ? [...comments, this.#copyOf(content, body.body, value)] : comments;
  }

  /** Its further lines lose their common indentation. */
  #copyOf(span: Span, statements: Node[], value?: StepValue): ExitPart {
    const { source } = this.context;
    const last = statements.at(-1);
    const isExact = statements[0]?.start === span.start && last!.end! >= span.end;
    const pieces = this.#withValue([copy(span, this.plan.form.checkedStatements.length)], value);
    return {
      pieces: [
        shift(source.indentAt(statements.find(({ start }) => source.startsLine(start!))?.start ?? span.start), ""),
        ...pieces,
        unshift,
      ],
      isOpen: !!last && last.end! >= span.end && source.text[span.end - 1] !== ";" && takesSemicolon(last),
      isLone: isExact && statements.length === 1 && jumpKeyword(last) !== undefined,
      needsLines: !isExact || hasLineBreak(source.slice(span)),
    };
  }

  /** `{ error: try.result }` becomes `{ error }` where the step's variable has that name. */
  #withValue(pieces: Piece[], value: StepValue | undefined): Piece[] {
    const isOwn = (block: Node | undefined): boolean => block === this.plan.form.node;
    return withResults(
      this.context,
      pieces,
      (use) => (isOwn(use.block) ? value?.name : use.name),
      (use, name) => {
        const property = this.properties.get(use.node);
        const key = property?.type === "ObjectProperty" && !property.computed && property.key;
        const isPlain = key && this.context.source.text.slice(key.start!, use.node.start!) === `${name}: `;
        return isPlain && name !== "__proto__" ? key.start! : use.node.start!;
      },
    );
  }
}

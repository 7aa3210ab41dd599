import { lastAtOrBefore, Lines } from "../../syntax/lines.ts";
import { forEachChild, spanOf, type Node, type ParsedFile, type Span } from "../../syntax/nodes.ts";

export interface CommentSpan extends Span {
  /** Whether this is a `//` comment. */
  isLine: boolean;
}

/** Captures the indentation of a line that ends in `{` or `<`, and then what the next line adds to it. */
const FIRST_INDENTED_BLOCK = /^([ \t]*)\S.*[{<]\r?\n\1([ \t]+)[^\s*]/m;

const isBlank = (char: string | undefined): boolean => char === " " || char === "\t";
const isLineBreak = (char: string | undefined): boolean => char !== undefined && "\n\r\u2028\u2029".includes(char);

/**
 * Answers questions about the layout of a parsed source. _Blanks_ are spaces and tabs. _Space_ is any white space,
 * including line breaks.
 */
export class SourceText {
  readonly #comments: CommentSpan[];
  /** The line break that the file uses first. */
  readonly lineBreak: string;
  #indentUnit: string | undefined;
  #cachedLines: Lines | undefined;

  constructor(
    readonly text: string,
    readonly file: ParsedFile,
  ) {
    this.#comments = (file.comments ?? []).map((comment) => {
      const { start, end } = spanOf(comment);
      return { start, end, isLine: comment.type === "CommentLine" };
    });
    this.lineBreak = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  }

  slice(node: Pick<Node, "start" | "end">): string {
    const { start, end } = spanOf(node);
    return this.text.slice(start, end);
  }

  /** One level of indentation, as the file's first block on several lines has it. The default is two spaces. */
  get indentUnit(): string {
    this.#indentUnit ??= FIRST_INDENTED_BLOCK.exec(this.text)?.[2] ?? "  ";
    return this.#indentUnit;
  }

  /** The comments that start at or after `start`, and before `end`. */
  commentsIn(start: number, end: number): CommentSpan[] {
    const comments = this.#comments;
    const countBefore = (offset: number): number =>
      lastAtOrBefore(comments.length, (i) => comments[i]!.start, offset - 1) + 1;
    return comments.slice(countBefore(start), countBefore(end));
  }

  /** The comment that ends last before `offset`, if only white space lies between. */
  commentBefore(offset: number): CommentSpan | undefined {
    const comments = this.#comments;
    const comment = comments[lastAtOrBefore(comments.length, (i) => comments[i]!.end, offset)];
    return comment && comment.end >= this.beforeSpace(offset) ? comment : undefined;
  }

  afterBlanks(offset: number): number {
    while (isBlank(this.text[offset])) offset++;
    return offset;
  }

  beforeBlanks(offset: number): number {
    while (isBlank(this.text[offset - 1])) offset--;
    return offset;
  }

  afterSpace(offset: number): number {
    while (/\s/.test(this.text.charAt(offset))) offset++;
    return offset;
  }

  beforeSpace(offset: number): number {
    while (/\s/.test(this.text.charAt(offset - 1))) offset--;
    return offset;
  }

  /** The end of the last code before `offset`. White space and comments are skipped. */
  codeBefore(offset: number): number {
    for (let comment = this.commentBefore(offset); comment; comment = this.commentBefore(offset)) {
      offset = comment.start;
    }
    return this.beforeSpace(offset);
  }

  /** The start of the first code at or after `offset`. White space and comments are skipped. */
  codeAfter(offset: number): number {
    const next = this.afterSpace(offset);
    const [comment] = this.commentsIn(next, next + 1);
    return comment ? this.codeAfter(comment.end) : next;
  }

  /**
   * The span of a statement as a reader sees it. In code without semicolons, a line may start with one: `;[a] = b`. To
   * the parser that semicolon ends the statement before, but here it starts the statement on its own line.
   */
  visibleSpanOf(statement: Node): Span {
    const { start, end } = spanOf(statement);
    if (statement.type === "EmptyStatement") return { start, end };
    const previousChar = this.beforeBlanks(start) - 1;
    return {
      start: this.#isLeadingSemicolon(previousChar) ? previousChar : start,
      end: this.#isLeadingSemicolon(end - 1) ? this.codeBefore(end - 1) : end,
    };
  }

  #isLeadingSemicolon(offset: number): boolean {
    return this.text[offset] === ";" && this.startsLine(offset) && !this.atLineEnd(offset + 1);
  }

  /** Whether only blanks come before `offset` on its line. */
  startsLine(offset: number): boolean {
    const start = this.beforeBlanks(offset);
    return start === 0 || isLineBreak(this.text[start - 1]);
  }

  /** The end of the line above `offset`, before its line break. `startsLine(offset)` must hold. */
  previousLineEnd(offset: number): number {
    const start = this.beforeBlanks(offset);
    return start - (this.text.startsWith("\r\n", start - 2) ? 2 : 1);
  }

  /** Whether only blanks follow `offset` on its line. */
  atLineEnd(offset: number): boolean {
    const next = this.afterBlanks(offset);
    return next === this.text.length || isLineBreak(this.text[next]);
  }

  /** Skips the comments that follow `offset` on its line. Returns `undefined` if code follows there. */
  afterTrailingComments(offset: number): number | undefined {
    while (!this.atLineEnd(offset)) {
      const next = this.afterBlanks(offset);
      const [comment] = this.commentsIn(next, next + 1);
      if (!comment) return undefined;
      offset = comment.end;
    }
    return offset;
  }

  /** The number of the line that holds `offset`, from 1. */
  lineAt(offset: number): number {
    return this.#lines.positionAt(offset).line;
  }

  /** The length of the line that holds `offset`, with its line break. */
  lineLengthAt(offset: number): number {
    const { starts } = this.#lines;
    const line = this.lineAt(offset);
    return (starts[line] ?? this.text.length) - starts[line - 1]!;
  }

  get #lines(): Lines {
    this.#cachedLines ??= new Lines(this.text);
    return this.#cachedLines;
  }

  /** The indentation of the line that holds `offset`. */
  indentAt(offset: number): string {
    const start = this.#lines.offsetAt(this.lineAt(offset), 0);
    return this.text.slice(start, this.afterBlanks(start));
  }
}

/** The spans of the outermost nodes in `root` that pass the test, in source order. */
export function spansWhere(root: Node, test: (node: Node) => boolean): Span[] {
  const spans: Span[] = [];
  const visit = (node: Node): void => {
    if (test(node)) spans.push(spanOf(node));
    else forEachChild(node, visit);
  };
  visit(root);
  return spans.sort((a, b) => a.start - b.start);
}

/** Whether one of the spans holds `offset`. The spans must be in order and must not overlap. */
export function isInside(spans: Span[], offset: number): boolean {
  const span = spans[lastAtOrBefore(spans.length, (i) => spans[i]!.start, offset)];
  return span !== undefined && offset < span.end;
}

/** Whether the node is text in which white space is content. */
export function isLiteralText({ type }: Node): boolean {
  return type === "TemplateElement" || type === "StringLiteral" || type === "DirectiveLiteral";
}

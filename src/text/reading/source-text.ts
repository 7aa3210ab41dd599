import { lastAtOrBefore, Lines } from "../../syntax/lines.ts";
import { forEachChild, spanOf, type Node, type ParsedFile, type Span } from "../../syntax/nodes.ts";

export interface CommentSpan extends Span {
  isLine: boolean;
}

const isBlank = (char: string | undefined): boolean => char === " " || char === "\t";
const isLineBreak = (char: string | undefined): boolean => char !== undefined && "\n\r\u2028\u2029".includes(char);

/** Answers questions about the layout of a parsed source: blanks, lines and comments. */
export class SourceText {
  readonly #comments: CommentSpan[];
  readonly lineBreak: string;
  #indentUnit: string | undefined;
  #lineStarts: number[] | undefined;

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

  /** How much deeper the file indents the first block that it spreads over lines. */
  get indentUnit(): string {
    return (this.#indentUnit ??= /^([ \t]*)\S.*[{<]\r?\n\1([ \t]+)[^\s*]/m.exec(this.text)?.[2] ?? "  ");
  }

  commentsIn(start: number, end: number): CommentSpan[] {
    const comments = this.#comments;
    const before = (offset: number): number =>
      lastAtOrBefore(comments.length, (i) => comments[i]!.start, offset - 1) + 1;
    return comments.slice(before(start), before(end));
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

  /** Goes back over comments too. */
  codeBefore(offset: number): number {
    for (let comment; (comment = this.commentBefore(offset));) offset = comment.start;
    return this.beforeSpace(offset);
  }

  codeAfter(offset: number): number {
    const next = this.afterSpace(offset);
    const [comment] = this.commentsIn(next, next + 1);
    return comment ? this.codeAfter(comment.end) : next;
  }

  /** In code without semicolons, the one of `;[a] = b` ends the statement before. To the eye it starts this one. */
  visibleSpanOf(statement: Node): Span {
    const { start, end } = spanOf(statement);
    if (statement.type === "EmptyStatement") return { start, end };
    const isLeading = (at: number): boolean => this.text[at] === ";" && this.startsLine(at) && !this.atLineEnd(at + 1);
    const before = this.beforeBlanks(start) - 1;
    return { start: isLeading(before) ? before : start, end: isLeading(end - 1) ? this.codeBefore(end - 1) : end };
  }

  startsLine(offset: number): boolean {
    const start = this.beforeBlanks(offset);
    return start === 0 || isLineBreak(this.text[start - 1]);
  }

  /** Where the line break before the line of `offset` begins. Expects `startsLine(offset)`. */
  previousLineEnd(offset: number): number {
    const start = this.beforeBlanks(offset);
    return start - (this.text.startsWith("\r\n", start - 2) ? 2 : 1);
  }

  atLineEnd(offset: number): boolean {
    const next = this.afterBlanks(offset);
    return next === this.text.length || isLineBreak(this.text[next]);
  }

  /** The end of the comments that follow `offset` on its line, or nothing if code follows there. */
  lineTail(offset: number): number | undefined {
    while (!this.atLineEnd(offset)) {
      const next = this.afterBlanks(offset);
      const [comment] = this.commentsIn(next, next + 1);
      if (!comment) return undefined;
      offset = comment.end;
    }
    return offset;
  }

  indentAt(offset: number): string {
    const starts = (this.#lineStarts ??= new Lines(this.text).starts);
    const start =
      starts[
        Math.max(
          0,
          lastAtOrBefore(starts.length, (i) => starts[i]!, offset),
        )
      ]!;
    return this.text.slice(start, this.afterBlanks(start));
  }
}

/** The outermost parts of `root` that pass the test, in source order. */
export function spansWhere(root: Node, test: (node: Node) => boolean): Span[] {
  const spans: Span[] = [];
  const visit = (node: Node): void => {
    if (test(node)) spans.push(spanOf(node));
    else forEachChild(node, visit);
  };
  visit(root);
  return spans.sort((a, b) => a.start - b.start);
}

export function isInside(spans: Span[], offset: number): boolean {
  const span = spans[lastAtOrBefore(spans.length, (i) => spans[i]!.start, offset)];
  return span !== undefined && offset < span.end;
}

/** Text in which white space is content. */
export function isLiteralText({ type }: Node): boolean {
  return type === "TemplateElement" || type === "StringLiteral" || type === "DirectiveLiteral";
}

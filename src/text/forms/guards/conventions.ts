// The habits of a file that ejected code follows: its semicolons, and its braces around a lone exit.
import { jumpKeyword, listOf } from "../../../analysis/kinds.ts";
import { pathsIn, rootPath, type Path } from "../../../analysis/paths.ts";
import { keywordSpan, spanOf, type Node } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { continuesStatement, terminate } from "../../edits/semicolons.ts";
import type { EjectPlan } from "./plan.ts";

/** Whether more of the file's nodes vote for a habit than against it. `onTie` counts if none votes, too. */
function isHabit(program: Node, vote: (path: Path) => boolean | undefined, onTie: boolean): boolean {
  let balance = onTie ? 0.5 : 0;
  for (const path of pathsIn(rootPath(program))) {
    const isFor = vote(path);
    if (isFor !== undefined) balance += isFor ? 1 : -1;
  }
  return balance > 0;
}

function endsInSemicolon(text: string, { node, key }: Path): boolean | undefined {
  const isSimple = node.type === "ExpressionStatement" || (node.type === "VariableDeclaration" && key === "body");
  return isSimple || jumpKeyword(node) ? text[node.end! - 1] === ";" : undefined;
}

function bracesExit({ node }: Path): boolean | undefined {
  if (node.type !== "IfStatement") return undefined;
  const exit = listOf(node.consequent) ?? [node.consequent];
  return exit.length === 1 && jumpKeyword(exit[0]) ? node.consequent.type === "BlockStatement" : undefined;
}

export class Habits {
  readonly usesSemicolons: boolean;
  readonly bracesLoneExit: boolean;
  /** By start: the end of text that may go without a trace. */
  readonly #removed = new Map<number, number>();

  constructor(
    private readonly context: Context,
    { forms, unreached }: EjectPlan,
  ) {
    const { text, file } = context.source;
    this.usesSemicolons = isHabit(file.program, (path) => endsInSemicolon(text, path), true);
    this.bracesLoneExit = isHabit(file.program, bracesExit, false);

    const removals = forms.flatMap((form) => {
      if (form.kind === "mark") return form.node.body.type === "EmptyStatement" ? [] : keywordSpan(form.node, "try");
      if (form.kind !== "breakIf") return [];
      const [whole, body] = [spanOf(form.node), spanOf(form.node.body)];
      const markers = form.steps.flatMap(({ marker }) => (marker ? spanOf(marker) : []));
      const ends = [body.end, whole.end].map((end) => ({ start: end - 1, end: whole.end }));
      return [{ start: whole.start, end: body.start + 1 }, ...markers, ...ends];
    });
    for (const { start, end } of [...removals, ...unreached.map(spanOf)]) this.#removed.set(start, end);
  }

  /** Where the code goes on after `offset`, on a later line. Gives nothing if it goes on in the same line. */
  #nextAfter(offset: number): number | undefined {
    const { source } = this.context;
    if (source.lineTail(offset) === undefined) return undefined;
    let next = source.codeAfter(offset);
    while (this.#removed.has(next)) next = source.codeAfter(this.#removed.get(next)!);
    return next;
  }

  /** Whether the code after `offset` could continue a statement that ends there without a semicolon. */
  mayRunOn(offset: number): boolean {
    const [{ text }, next] = [this.context.source, this.#nextAfter(offset)];
    // What `continue>` becomes may start with any of these.
    return next === undefined || continuesStatement(text.charAt(next)) || text.startsWith("continue>", next);
  }

  /** As in `;[a] = b`. It ends a statement that is left open, and would otherwise be an empty statement. */
  isBeforeSemicolon(offset: number): boolean {
    return this.context.source.text[this.#nextAfter(offset) ?? -1] === ";";
  }

  /** Ends a statement of the user's, if what comes after `offset` calls for it. */
  separate(statement: Node | undefined, offset = statement?.end): void {
    if (statement && this.mayRunOn(offset!)) terminate(this.context, statement);
  }
}

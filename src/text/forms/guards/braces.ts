// Decides which blocks can lose their braces, with each name keeping its meaning. Here the first block loses them. The
// second keeps them, since its `page` would hide the one that `show` gets:
//
//   function run() {
//     break if stop {
//       try const user = load();
//     } on break { return; }
//     break if stop {
//       try const page = load();
//     } on break { return; }
//     show(page);
//   }
//
// becomes
//
//   function run() {
//     const user = load();
//     if (stop) return;
//     {
//       const page = load();
//       if (stop) return;
//     }
//     show(page);
//   }
//
// A "list" is a node that holds a list of statements, such as a block, a `case` or the program.
import type * as t from "@babel/types";
import { coverageHintIn } from "../../../analysis/coverage-hints.ts";
import { statementListOf } from "../../../analysis/kinds.ts";
import type { Path } from "../../../analysis/paths.ts";
import {
  mayHaveUnseenUses,
  clashesWithCommonJs,
  isDisposal,
  keepsHoisting,
  namesOfScope,
} from "../../../analysis/scope/blocks.ts";
import { namesDeclaredBy } from "../../../analysis/scope/declarations.ts";
import { spanOf, statementsOf, type Node } from "../../../syntax/nodes.ts";
import { mentionedIn, statementIndicesByName } from "../../reading/mentions.ts";
import type { SourceText } from "../../reading/source-text.ts";

const DECLARES_JSDOC_TYPE = /@(typedef|callback|import)\b/;

/** Call `reserveNames` for all code that ejecting copies first. Then call `dropIfSafe`, for outer blocks first. */
export class BracePlan {
  /** Each block that loses its braces, with the `break if` statement that its statements replace. */
  readonly #dropped = new Map<Node, Path>();
  /** For each list, the names that ejecting declares or uses there. */
  readonly #takenNames = new Map<Node, Set<string>>();

  constructor(
    private readonly source: SourceText,
    private readonly filename: string,
  ) {}

  areDropped(block: Node): boolean {
    return this.#dropped.has(block);
  }

  /**
   * Notes that a copy of `code` is written after `site`. Its names must mean there what they mean in `container`, an
   * ancestor of `site`, so no list between the two may gain a declaration of one of them.
   */
  reserveNames(code: Node[], site: Path, container: Node): void {
    const names = code.flatMap((node) => [...mentionedIn(this.source, node)]);
    if (names.length === 0) return;
    for (let ancestor = site.parent!; ancestor.node !== container; ancestor = ancestor.parent!) {
      if (statementListOf(ancestor.node)) this.#takeNames(names, ancestor.node);
    }
  }

  /**
   * Lets the statements of `block` replace the `break if` at `statement`, unless that could change their meaning.
   * `addsConstants` says whether ejecting declares constants of its own among them.
   */
  dropIfSafe(block: t.BlockStatement, statement: Path, addsConstants: boolean): void {
    const replaced = this.#replacedStatements(statement);
    const targetListPath = replaced.at(-1)!.parent!;
    const statements = statementsOf(block);
    if (!statementListOf(targetListPath.node)) return;
    if (statements.some(mayBecomeDirective)) return;
    if (this.#hasCommentForBraces(block, statement.node)) return;

    const names = statements.flatMap(namesDeclaredBy);
    const hasDeclarations = names.length > 0 || addsConstants;
    if (hasDeclarations && !this.#canMoveDeclarations(statements, names, replaced)) return;

    this.#dropped.set(block, statement);
    for (const { parent } of replaced) this.#takeNames(names, parent!.node);
  }

  /**
   * Returns `statement` with any `try` before it. If the block around it has lost its braces, the statement that this
   * block replaces comes next, and so on outwards. The last one stands in the list where the code ends up.
   */
  #replacedStatements(statement: Path): Path[] {
    let withMarks = statement;
    while (withMarks.parent!.node.type === "MarkedStatement") withMarks = withMarks.parent!;
    const outer = this.#dropped.get(withMarks.parent!.node);
    return outer ? [withMarks, ...this.#replacedStatements(outer)] : [withMarks];
  }

  /** Whether `statements`, which declare `names`, mean the same in the list of each of the `replaced` statements. */
  #canMoveDeclarations(statements: Node[], names: string[], replaced: Path[]): boolean {
    const targetListPath = replaced.at(-1)!.parent!;
    // Linters want braces around the declarations of a `case`.
    if (targetListPath.node.type === "SwitchCase") return false;
    if (mayHaveUnseenUses(targetListPath, this.filename)) return false;
    if (clashesWithCommonJs(names, targetListPath, this.filename)) return false;
    // A `using` must still be disposed of at the same moment.
    if (statements.some(isDisposal) && !replaced.every(endsItsScope)) return false;
    if (!keepsHoisting(targetListPath, statements)) return false;
    return replaced.every((statement) => this.#areFreeAround(names, statement));
  }

  /** Whether `names` can be declared in the list that holds `statement`, without a clash with anything else there. */
  #areFreeAround(names: string[], statement: Path): boolean {
    const listPath = statement.parent!;
    const statementsByName = statementIndicesByName(this.source, listPath.node);
    const namesInStatement = mentionedIn(this.source, statement.node);
    const takenNames = this.#takenNames.get(listPath.node);
    // These are names such as the parameters of a function whose body is the list.
    const parameters = listPath.parent ? namesOfScope(listPath.parent.node, listPath.key) : undefined;

    function isInOtherStatement(name: string): boolean {
      const statementCount = statementsByName.get(name)?.length ?? 0;
      return statementCount > (namesInStatement.has(name) ? 1 : 0);
    }
    return !names.some((name) => isInOtherStatement(name) || takenNames?.has(name) || parameters?.has(name));
  }

  #takeNames(names: string[], list: Node): void {
    const taken = this.#takenNames.get(list) ?? new Set<string>();
    for (const name of names) taken.add(name);
    this.#takenNames.set(list, taken);
  }

  /** Whether a comment relies on the braces: a coverage hint above covers the block, and a JSDoc type ends with it. */
  #hasCommentForBraces(block: Node, statement: Node): boolean {
    const { source } = this;
    const commentAbove = source.commentBefore(spanOf(statement).start);
    if (commentAbove && coverageHintIn(source.slice(commentAbove))) return true;
    const commentsInside = source.commentsIn(spanOf(block).start, spanOf(block).end);
    return commentsInside.some((comment) => DECLARES_JSDOC_TYPE.test(source.slice(comment)));
  }
}

/** A string such as `"use strict";` would become a directive if it moved to the start of a function or a file. */
function mayBecomeDirective(statement: Node): boolean {
  if (statement.type === "MarkedStatement") return mayBecomeDirective(statement.body);
  return statement.type === "ExpressionStatement" && statement.expression.type === "StringLiteral";
}

/** Whether nothing runs between the statement and the end of its list: no other statement, and no check. */
function endsItsScope({ node, parent }: Path): boolean {
  const siblings = statementListOf(parent!.node)!;
  if (node.type === "MarkedStatement" || siblings.at(-1) !== node) return false;
  // In a block with `step:`, a check may follow even the last statement.
  return !siblings.some((sibling) => sibling.type === "StepMarker");
}

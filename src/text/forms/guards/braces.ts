// Whether a block can lose its braces, with each name keeping its meaning.
import type * as t from "@babel/types";
import { coverageHintIn } from "../../../analysis/coverage-hints.ts";
import { listOf } from "../../../analysis/kinds.ts";
import type { Path } from "../../../analysis/paths.ts";
import {
  areNamesOpen,
  clashesWithCommonJs,
  isDisposal,
  keepsHoisting,
  namesOfScope,
} from "../../../analysis/scope/blocks.ts";
import { namesDeclaredBy } from "../../../analysis/scope/declarations.ts";
import { spanOf, statementsOf, type Node } from "../../../syntax/nodes.ts";
import { mentionedIn, mentionsIn } from "../../reading/mentions.ts";
import type { SourceText } from "../../reading/source-text.ts";

const DECLARES_A_TYPE = /@(typedef|callback|import)\b/;

/** Reserve all that is repeated first. Then drop braces, those of outer blocks first. */
export class Braces {
  /** The blocks without braces, each with the statement whose place it takes. */
  readonly #dropped = new Map<Node, Path>();
  /** By list: the names that ejecting declares or uses there. */
  readonly #taken = new Map<Node, Set<string>>();

  constructor(
    private readonly source: SourceText,
    private readonly filename: string,
  ) {}

  areDropped(block: Node): boolean {
    return this.#dropped.has(block);
  }

  /** Notes that ejecting writes `code` after `site`, where it must see what it sees in `home`. */
  reserve(code: Node[], site: Path, home: Node): void {
    const names = code.flatMap((node) => [...mentionedIn(this.source, node)]);
    for (let { parent } = site; names.length > 0 && parent!.node !== home; { parent } = parent!) {
      if (listOf(parent!.node)) this.#take(names, parent!.node);
    }
  }

  /** Lets the statements of `block` take the place of `statement`, if they can. `addsConstants` counts ours too. */
  drop(block: t.BlockStatement, statement: Path, addsConstants: boolean): void {
    const places = this.#placesOf(statement);
    const list = places.at(-1)!.parent!;
    const statements = statementsOf(block);
    const names = statements.flatMap(namesDeclaredBy);
    if (!listOf(list.node) || statements.some(mayBecomeDirective) || this.#hasCommentForBraces(block, statement.node))
      return;
    if (names.length > 0 || addsConstants) {
      // Linters want braces around the declarations of a `case`.
      if (list.node.type === "SwitchCase" || areNamesOpen(list, this.filename)) return;
      if (clashesWithCommonJs(names, list, this.filename)) return;
      if (statements.some(isDisposal) && !places.every(endsItsScope)) return;
      if (!keepsHoisting(list, statements) || !places.every((place) => this.#areFree(names, place))) return;
    }
    this.#dropped.set(block, statement);
    for (const { parent } of places) this.#take(names, parent!.node);
  }

  /** The statement with its marks, and likewise each block around it that has lost its braces. */
  #placesOf(statement: Path): Path[] {
    while (statement.parent!.node.type === "MarkedStatement") statement = statement.parent!;
    const outer = this.#dropped.get(statement.parent!.node);
    return [statement, ...(outer ? this.#placesOf(outer) : [])];
  }

  #areFree(names: string[], { node, parent: list }: Path): boolean {
    const [mentions, own] = [mentionsIn(this.source, list!.node), mentionedIn(this.source, node)];
    const [taken, parameters] = [
      this.#taken.get(list!.node),
      list!.parent && namesOfScope(list!.parent.node, list!.key),
    ];
    const isInOtherStatement = (name: string): boolean => (mentions.get(name)?.length ?? 0) > Number(own.has(name));
    return !names.some((name) => isInOtherStatement(name) || taken?.has(name) || parameters?.has(name));
  }

  #take(names: string[], list: Node): void {
    const taken = this.#taken.get(list) ?? new Set<string>();
    for (const name of names) taken.add(name);
    this.#taken.set(list, taken);
  }

  /** A JSDoc type ends with the block, and a coverage hint above it speaks of all of it. */
  #hasCommentForBraces(block: Node, statement: Node): boolean {
    const { source } = this;
    const above = source.commentBefore(spanOf(statement).start);
    const inside = source.commentsIn(spanOf(block).start, spanOf(block).end);
    return (
      !!(above && coverageHintIn(source.slice(above))) || inside.some((one) => DECLARES_A_TYPE.test(source.slice(one)))
    );
  }
}

function mayBecomeDirective(statement: Node): boolean {
  if (statement.type === "MarkedStatement") return mayBecomeDirective(statement.body);
  return statement.type === "ExpressionStatement" && statement.expression.type === "StringLiteral";
}

/** Nothing may come between it and a disposal at the end of its list: no statement, and no check. */
function endsItsScope({ node, parent }: Path): boolean {
  const list = listOf(parent!.node)!;
  return node.type !== "MarkedStatement" && list.at(-1) === node && !list.some(({ type }) => type === "StepMarker");
}

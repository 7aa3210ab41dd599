import { forEachChild, type Node } from "../syntax/nodes.ts";

const ASCII_ESCAPE = /\\u(?:\{0*([3-7][\da-f])\}|00([3-7][\da-f]))/gi;

/** The names made from one hint. */
interface Family {
  taken: Set<string>;
  given: string[];
  lastSuffix: number;
}

/** The one place that hands out names for generated labels and variables. */
export class Names {
  readonly #unescapedSource: string;
  readonly #families = new Map<string, Family>();
  readonly #shadowable = new Map<string, boolean>();

  constructor(
    source: string,
    private readonly program: Node,
  ) {
    this.#unescapedSource = source.replace(ASCII_ESCAPE, (_escape, braced?: string, plain?: string) =>
      String.fromCharCode(parseInt(braced ?? plain ?? "", 16)),
    );
  }

  /** `_hint`, `_hint2` and so on, skipping the user's words. The same arguments give the same name. */
  fresh(hint: string, index = 0): string {
    const family = this.#familyOf(hint);
    while (family.given.length <= index) {
      const name = `_${hint}${++family.lastSuffix === 1 ? "" : family.lastSuffix}`;
      if (!family.taken.has(name)) family.given.push(name);
    }
    return family.given[index]!;
  }

  #familyOf(hint: string): Family {
    let family = this.#families.get(hint);
    if (!family) {
      // Every word of the source is avoided, so it does not matter which are labels, variables, types or comments.
      const taken = new Set(this.#unescapedSource.match(new RegExp(String.raw`_${hint}\d*\b`, "g")));
      this.#families.set(hint, (family = { taken, given: [], lastSuffix: 0 }));
    }
    return family;
  }

  /** A name that has not been handed out before. */
  unique(hint: string): string {
    return this.fresh(hint, this.#familyOf(hint).given.length);
  }

  /** All that have been handed out. */
  given(): string[] {
    return [...this.#families.values()].flatMap(({ given }) => given);
  }

  /**
   * Whether the file may declare this name. To be safe, `with` counts, and so does any use but `name.x`, `name()` and
   * `new name()`.
   */
  mayShadow(global: string): boolean {
    const appearsIn = (node: Node): boolean => {
      let appears = node.type === "WithStatement" || (node.type === "Identifier" && node.name === global);
      forEachChild(node, (child, key) => {
        if (child.type !== "Identifier" || (key !== "object" && key !== "callee")) appears ||= appearsIn(child);
      });
      return appears;
    };
    if (!this.#shadowable.has(global)) this.#shadowable.set(global, appearsIn(this.program));
    return this.#shadowable.get(global)!;
  }
}

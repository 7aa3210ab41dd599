import { forEachChild, type Node } from "../syntax/nodes.ts";

/** Matches the escape of an ASCII character that may stand in a name, such as `\u005f` or `\u{5f}` for `_`. */
const ASCII_ESCAPE = /\\u(?:\{0*([3-7][\da-f])\}|00([3-7][\da-f]))/gi;

/** The names made from one hint, such as `_result`, `_result2` and `_result3` from "result". */
interface NameFamily {
  /** The names of this family that the source has, and that must be skipped. */
  inSource: Set<string>;
  /** The names that have been handed out, in order. */
  given: string[];
  /** The number of the last name that was tried. The name without a suffix has the number 1. */
  lastSuffix: number;
}

/** Hands out the names of generated labels and variables for one file. */
export class Names {
  readonly #unescapedSource: string;
  readonly #families = new Map<string, NameFamily>();
  readonly #mayShadowCache = new Map<string, boolean>();

  constructor(
    source: string,
    private readonly program: Node,
  ) {
    this.#unescapedSource = source.replace(ASCII_ESCAPE, (_escape, braced?: string, plain?: string) =>
      String.fromCharCode(parseInt(braced ?? plain ?? "", 16)),
    );
  }

  /**
   * Returns the name at `index` in the series `_hint`, `_hint2`, `_hint3`…, from which the words of the source are left
   * out. The same arguments always give the same name, so use `unique` if two such names could meet in one scope.
   */
  fresh(hint: string, index = 0): string {
    const family = this.#familyOf(hint);
    while (family.given.length <= index) {
      family.lastSuffix++;
      const name = family.lastSuffix === 1 ? `_${hint}` : `_${hint}${family.lastSuffix}`;
      if (!family.inSource.has(name)) family.given.push(name);
    }
    return family.given[index]!;
  }

  #familyOf(hint: string): NameFamily {
    const cached = this.#families.get(hint);
    if (cached) return cached;
    // Every word of the source is avoided, so it does not matter which are labels, variables, types or comments.
    const inSource = new Set(this.#unescapedSource.match(new RegExp(String.raw`_${hint}\d*\b`, "g")));
    const family: NameFamily = { inSource, given: [], lastSuffix: 0 };
    this.#families.set(hint, family);
    return family;
  }

  /** Returns the next name of the hint's series that has not been handed out yet. */
  unique(hint: string): string {
    return this.fresh(hint, this.#familyOf(hint).given.length);
  }

  /** Returns all names that have been handed out, by which generated names are told from the user's. */
  given(): string[] {
    return [...this.#families.values()].flatMap(({ given }) => given);
  }

  /**
   * Whether the file may shadow a global such as `Symbol` anywhere. To be safe, any `with` counts, and so does any use
   * of the name other than `Symbol.x`, `Symbol()` and `new Symbol()`.
   */
  mayShadow(global: string): boolean {
    if (!this.#mayShadowCache.has(global)) this.#mayShadowCache.set(global, mayDeclare(this.program, global));
    return this.#mayShadowCache.get(global)!;
  }
}

/** Searches `node` for a `with`, or for `name` anywhere but as the object of a member or as a callee. */
function mayDeclare(node: Node, name: string): boolean {
  let isFound = node.type === "WithStatement" || (node.type === "Identifier" && node.name === name);
  forEachChild(node, (child, key) => {
    const isOnlyRead = child.type === "Identifier" && (key === "object" || key === "callee");
    if (!isOnlyRead) isFound ||= mayDeclare(child, name);
  });
  return isFound;
}

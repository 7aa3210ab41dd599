import { forEachChild, type Node } from "../syntax/nodes.ts";

const ASCII_ESCAPE = /\\u(?:\{0*([3-7][\da-f])\}|00([3-7][\da-f]))/gi;

/** The names made from one hint, such as `_result`, `_result2` and `_result3` from "result". */
interface NameFamily {
  /** The names of this family that the source has, and that must be skipped. */
  inSource: Set<string>;
  /** The names that have been handed out, in order. */
  given: string[];
  lastSuffix: number;
}

/** The one place that hands out names for generated labels and variables. */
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

  /** `_hint`, `_hint2` and so on, skipping the user's words. The same arguments give the same name. */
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

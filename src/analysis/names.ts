import { forEachChild, type Node } from "../syntax/nodes.ts";

/** The one place that hands out names for generated labels and variables. */
export class Names {
  readonly #taken: Set<string>;
  readonly #given = new Map<string, string[]>();
  readonly #shadowable = new Map<string, boolean>();

  constructor(
    source: string,
    private readonly program: Node,
  ) {
    // Every word of the source is avoided, so it does not matter which are labels, variables, types or comments.
    const unescaped = source.replace(/\\u(?:\{0*(\w{1,2})\}|00(\w\w))/g, (_escape, braced?: string, plain?: string) =>
      String.fromCharCode(parseInt(braced ?? plain ?? "", 16)),
    );
    this.#taken = new Set(unescaped.match(/_(?<!\w_)\w+/g));
  }

  /** `_hint`, `_hint2` and so on, skipping the user's words. The same arguments give the same name. */
  fresh(hint: string, index = 0): string {
    const given = this.#given.get(hint) ?? [];
    this.#given.set(hint, given);
    for (let suffix = given.length + 1; given.length <= index; suffix++) {
      const name = `_${hint}${suffix === 1 ? "" : suffix}`;
      if (this.#taken.has(name)) continue;
      this.#taken.add(name);
      given.push(name);
    }
    return given[index]!;
  }

  /** A name that has not been handed out before. */
  unique(hint: string): string {
    return this.fresh(hint, this.#given.get(hint)?.length);
  }

  /** Errs towards yes: any use of the global other than `name.x`, `name()` or `new name()` counts, as does `with`. */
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

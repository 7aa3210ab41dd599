import type { Plugin, SourceDescription } from "rollup";

/** Stands in for a file that we cannot lower, until it is known whether that is a script. */
const STAND_IN = 'throw new SyntaxError("break-if could not compile this file");\n';

/**
 * A string plugin turns a file into text in its `transform`, and nothing tells us beforehand: we must run first, ahead
 * of the plugins that parse. So a last hook looks whether our code has become a string, and puts the source back.
 */
export class TextKeeper {
  /** Set once `plugin` is sure to run, so that an error cannot get lost. */
  postponesErrors = false;
  readonly #handedOn = new Map<string, { source: string; code: string; error?: Error }>();

  remember(id: string, source: string, code: string): void {
    this.#handedOn.set(id, { source, code });
  }

  postpone(id: string, source: string, error: Error): SourceDescription | undefined {
    if (!this.postponesErrors) return undefined;
    this.#handedOn.set(id, { source, code: STAND_IN, error });
    return { code: STAND_IN, map: { mappings: "" } };
  }

  /** With a `filter`, the hook is called only for code that matches it. */
  plugin(filter?: RegExp): Plugin {
    const handedOn = this.#handedOn;
    return {
      name: "break-if:text",
      transform: {
        order: "post",
        ...(filter && { filter: { code: filter } }),
        handler(code, id) {
          const file = handedOn.get(id);
          if (!file) return null;
          handedOn.delete(id);
          const literal = JSON.stringify(file.code);
          if (!code.includes(literal)) return file.error ? this.error(file.error) : null;
          return { code: code.replaceAll(literal, () => JSON.stringify(file.source)), map: null };
        },
      },
    };
  }
}

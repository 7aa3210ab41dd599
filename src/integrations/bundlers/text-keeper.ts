import type { Plugin, SourceDescription } from "rollup";

/** The output for a file with a syntax error, until it is known whether the file is used as code or as text. */
const PLACEHOLDER_CODE = 'throw new SyntaxError("break-if could not compile this file");\n';

interface TransformedFile {
  source: string;
  /** What our `transform` returned. */
  code: string;
  /** Reported only if the file turns out to be code. */
  error?: Error;
}

export class TextKeeper {
  /** Set once `plugin` is sure to run, so that an error cannot get lost. */
  postponesErrors = false;
  readonly #filesById = new Map<string, TransformedFile>();

  remember(id: string, source: string, code: string): void {
    this.#filesById.set(id, { source, code });
  }

  postpone(id: string, source: string, error: Error): SourceDescription | undefined {
    if (!this.postponesErrors) return undefined;
    this.#filesById.set(id, { source, code: PLACEHOLDER_CODE, error });
    return { code: PLACEHOLDER_CODE, map: { mappings: "" } };
  }

  /** With a `filter`, the hook is called only for code that matches it. */
  plugin(filter?: RegExp): Plugin {
    const filesById = this.#filesById;
    return {
      name: "break-if:text",
      transform: {
        order: "post",
        ...(filter && { filter: { code: filter } }),
        handler(code, id) {
          const file = filesById.get(id);
          if (!file) return null;
          filesById.delete(id);

          const ourOutputAsString = JSON.stringify(file.code);
          if (code.includes(ourOutputAsString)) {
            return { code: code.replaceAll(ourOutputAsString, () => JSON.stringify(file.source)), map: null };
          }
          if (file.error) this.error(file.error);
          return null;
        },
      },
    };
  }
}

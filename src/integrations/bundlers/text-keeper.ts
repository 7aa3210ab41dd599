// A plugin such as rollup-plugin-string turns a file into `export default "…"`. The user then wants the source as text,
// not lowered code. We cannot know that in advance, since we must run first, ahead of the plugins that parse. So a last
// hook looks whether our output has become a string, and puts the source in its place.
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
  /** Turn this on only once `plugin` is sure to run. Otherwise a postponed error would be lost. */
  postponesErrors = false;
  readonly #filesById = new Map<string, TransformedFile>();

  remember(id: string, source: string, code: string): void {
    this.#filesById.set(id, { source, code });
  }

  /** Returns the output to use for now, or `undefined` if the caller must report the error at once. */
  postpone(id: string, source: string, error: Error): SourceDescription | undefined {
    if (!this.postponesErrors) return undefined;
    this.#filesById.set(id, { source, code: PLACEHOLDER_CODE, error });
    return { code: PLACEHOLDER_CODE, map: { mappings: "" } };
  }

  /** The plugin with the last hook. With a `filter`, the bundler calls the hook only for code that matches. */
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

// Types for the private parts of Node's CommonJS loader that the hooks for `require` replace.
import Module from "node:module";
import { missingDetailMessage } from "../../hosts/warnings.ts";

/** The `module` of a CommonJS file. */
export interface CommonJsModule {
  filename?: string | null;
  /** Calls the handler in `require.extensions` that matches the path. */
  load: (this: CommonJsModule, path: string) => void;
  _compile: CompileMethod;
}

/** Runs `code` as the body of the module. */
export type CompileMethod = (this: CommonJsModule, code: string, path: string, format?: string) => unknown;

interface CommonJsLoader {
  prototype: CommonJsModule;
  /** The same object as `require.extensions`. A handler reads a file and passes its code to `module._compile`. */
  _extensions: Record<string, ((module: CommonJsModule, path: string) => void) | undefined>;
  _resolveFilename: (
    this: unknown,
    request: string,
    parent?: CommonJsModule | null,
    isMain?: boolean,
    options?: { paths?: string[] },
  ) => string;
}

export const commonJsLoader = Module as unknown as CommonJsLoader;

/** Throws if this version of Node lacks one of the private functions above. */
export function assertKnownCommonJsLoader(): void {
  const { prototype, _extensions, _resolveFilename } = commonJsLoader;
  const neededFunctions = [prototype.load, prototype._compile, _extensions?.[".js"], _resolveFilename];
  if (neededFunctions.every(Boolean)) return;
  throw new Error(
    missingDetailMessage("Node", "its CommonJS loader has changed", "Use a release that docs/versions.md lists."),
  );
}

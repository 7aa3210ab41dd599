// Lets `require` name a file as TypeScript does: by an alias from tsconfig.json, or as `./a.js` for `a.ts`.
import { commonJsLoader } from "./commonjs-loader.ts";
import { isModuleNotFound, locateAfterNode, locateBeforeNode, missingPathOf } from "./locate.ts";

/** With `followsRunner`, a TypeScript runner was registered before us, and we look only for what it cannot find. */
export function hookResolveFilename(followsRunner: boolean): void {
  const originalResolve = commonJsLoader._resolveFilename;
  commonJsLoader._resolveFilename = function (request, ...rest) {
    const [parent, , options] = rest;
    const resolveWithNode = (target: string): string => originalResolve.call(this, target, ...rest);
    const importer = parent?.filename;
    // `require.resolve(request, { paths })` starts from other folders than the importer's.
    if (!importer || options?.paths || request.startsWith("node:")) return resolveWithNode(request);

    try {
      const preferredFile = followsRunner ? undefined : locateBeforeNode(request, importer);
      return resolveWithNode(preferredFile ?? request);
    } catch (error) {
      if (!isModuleNotFound(error)) throw error;
      const fallbackFile = locateAfterNode(request, importer, missingPathOf(error as Error));
      if (!fallbackFile) throw error;
      return resolveWithNode(fallbackFile);
    }
  };
}

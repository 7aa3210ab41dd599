import { relative } from "node:path";
import { runningPackage } from "../../hosts/packages.ts";
import { checkVersion } from "../../hosts/versions.ts";
import { lower, withCodeFrame } from "../../text/index.ts";
import { isRouteFile, findRouteFolders } from "./routes.ts";

interface TurbopackContext {
  resourcePath: string;
  /** The folder of the Next project. */
  rootContext: string;
  getOptions(): { pageExtensions: string[] };
  callback(error: null, code: string, map: unknown): void;
}

/** Lowers a file for Turbopack. It throws for a route file with our syntax, which Turbopack cannot build. */
export default function turbopackLoader(this: TurbopackContext, source: string, map?: unknown): void {
  const { resourcePath: path, rootContext: root } = this;
  const lowered = withCodeFrame(source, path, () => lower(source, path, "run"));
  if (!lowered) return this.callback(null, source, map);
  checkVersion("turbopack", runningPackage("next", root)?.version);
  if (isRouteFile(path, this.getOptions().pageExtensions, findRouteFolders(root))) {
    throw new Error(routeFileErrorMessage(relative(root, path)));
  }
  this.callback(null, lowered.code, lowered.sourceMap(path, "forNextCompiler"));
}

/** Turbopack's own error for such a file says only "Expected ident". */
function routeFileErrorMessage(file: string): string {
  return (
    `${file}: Turbopack parses this file for route settings before any loader, so it cannot use the break-if syntax. ` +
    "Move that code to a module that is no route, and import or re-export it here. " +
    "Settings such as `runtime` and `config` must stay in this file. " +
    "Or use webpack: `break-if exec next build --webpack`."
  );
}

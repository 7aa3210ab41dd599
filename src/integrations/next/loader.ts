import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { lower, withCodeFrame } from "../../text/index.ts";
import { isRouteFile } from "../shared/next-routes.ts";

interface TurbopackContext {
  resourcePath: string;
  /** The folder of the Next project. */
  rootContext: string;
  getOptions(): { pageExtensions: string[] };
  callback(error: null, code: string, map: unknown): void;
}

/** The loader for Turbopack. */
export default function load(this: TurbopackContext, source: string, map?: unknown): void {
  const path = this.resourcePath;
  const lowered = withCodeFrame(source, path, () => lower(source, path, "run"));
  if (!lowered) return this.callback(null, source, map);
  if (isRoute(this)) throw new Error(refusalOf(relative(this.rootContext, path)));
  this.callback(null, lowered.code, lowered.sourceMap(path));
}

function isRoute(context: TurbopackContext): boolean {
  const { resourcePath: path, rootContext: root } = context;
  const find = (name: string): string | undefined => [join(root, name), join(root, "src", name)].find(existsSync);
  const folders = { root, app: find("app"), pages: find("pages") };
  return isRouteFile(path, context.getOptions().pageExtensions, folders);
}

/** Turbopack's own error for such a file says only "Expected ident". */
function refusalOf(file: string): string {
  return (
    `${file}: Turbopack parses this file for route settings before any loader, so it cannot use the break-if syntax. ` +
    "Move that code to a module that is no route, and import or re-export it here. " +
    "Settings such as `runtime` and `config` must stay in this file. " +
    "Or use webpack: `break-if exec next build --webpack`."
  );
}

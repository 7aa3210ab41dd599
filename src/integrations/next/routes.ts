import { existsSync } from "node:fs";
import { join, relative, sep } from "node:path";

/** Where a Next.js project keeps its routes. */
export interface RouteFolders {
  root: string;
  app: string | undefined;
  pages: string | undefined;
}

export function routeFoldersOf(root: string): RouteFolders {
  const find = (name: string): string | undefined => [join(root, name), join(root, "src", name)].find(existsSync);
  return { root, app: find("app"), pages: find("pages") };
}

const APP_FILE =
  /(?:^|\/)(?:page|route|layout|default|not-found|sitemap|(?:icon|apple-icon|opengraph-image|twitter-image)\d?)$|^(?:robots|manifest|global-not-found)$/;
const PRIVATE_FOLDER = /(?:^|\/)_[^/]*\//;
const MIDDLEWARE = /^(?:src\/)?(?:middleware|proxy)$/;

/** Whether Next looks for route settings in a file. */
export function isRouteFile(path: string, pageExtensions: string[], folders: RouteFolders): boolean {
  return pageExtensions.some((end) => path.endsWith(`.${end}`) && isRouteStem(path.slice(0, -end.length - 1), folders));
}

function isRouteStem(stem: string, { root, app, pages }: RouteFolders): boolean {
  const inApp = pathWithin(app, stem);
  if (inApp) return APP_FILE.test(inApp) && !PRIVATE_FOLDER.test(inApp);
  return pathWithin(pages, stem) !== "" || MIDDLEWARE.test(pathWithin(root, stem));
}

/** Empty for a path outside the folder. */
function pathWithin(folder: string | undefined, path: string): string {
  return folder && path.startsWith(folder + sep) ? relative(folder, path).replaceAll(sep, "/") : "";
}

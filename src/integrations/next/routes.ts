// Decides which files of a Next.js project are route files: those in which Next looks for route settings, which are
// exports such as `export const runtime = "edge"`. Next parses these files from disk before any loader runs, and so
// meets our syntax. Turbopack then fails, and a webpack build silently loses the settings. Our Turbopack loader and our
// webpack plugin ask here, so that they can report a clear error.
//
// A "stem" is a path without its page extension, which is one of the `pageExtensions` in Next's config.
import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { isWithin, withSlashes } from "../shared/paths.ts";

/** Where a Next.js project keeps its routes. */
export interface RouteFolders {
  root: string;
  app: string | undefined;
  pages: string | undefined;
}

export function findRouteFolders(root: string): RouteFolders {
  const find = (name: string): string | undefined => [join(root, name), join(root, "src", name)].find(existsSync);
  return { root, app: find("app"), pages: find("pages") };
}

/**
 * The route files of `app/`. `robots`, `manifest` and `global-not-found` count only at its top level. `loading`,
 * `error` and `template` are left out because Next reads no settings from them, so they may use our syntax.
 */
const APP_ROUTE_STEM =
  /(?:^|\/)(?:page|route|layout|default|not-found|sitemap|(?:icon|apple-icon|opengraph-image|twitter-image)\d?)$|^(?:robots|manifest|global-not-found)$/;
/** A folder such as `app/_components/` has no routes. */
const PRIVATE_FOLDER = /(?:^|\/)_[^/]*\//;
const MIDDLEWARE_STEM = /^(?:src\/)?(?:middleware|proxy)$/;

/** Whether the file is a route file of `app/`, any page of `pages/`, or the project's middleware. */
export function isRouteFile(path: string, pageExtensions: string[], folders: RouteFolders): boolean {
  return pageExtensions.some((extension) => {
    const suffix = `.${extension}`;
    return path.endsWith(suffix) && isRouteStem(path.slice(0, -suffix.length), folders);
  });
}

function isRouteStem(stem: string, { root, app, pages }: RouteFolders): boolean {
  const inApp = pathWithin(app, stem);
  if (inApp) return APP_ROUTE_STEM.test(inApp) && !PRIVATE_FOLDER.test(inApp);
  const isInPages = pathWithin(pages, stem) !== "";
  return isInPages || MIDDLEWARE_STEM.test(pathWithin(root, stem));
}

/** Returns `path` relative to `folder`, with forward slashes. Returns `""` if the path is not in that folder. */
function pathWithin(folder: string | undefined, path: string): string {
  return folder && isWithin(folder, path) ? withSlashes(relative(folder, path)) : "";
}

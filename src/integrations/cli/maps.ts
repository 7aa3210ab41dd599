// The source maps of `break-if compile --source-maps`.
import { basename, dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { inlineMapComment, sourceUrlOf, type Lowered } from "../../text/index.ts";
import { withRealFolder, withSlashes } from "../shared/paths.ts";

/**
 * Returns the URL by which a map in `folder` refers to `source`. It is relative unless the two are on different drives.
 * `folder` is a real path, because Node resolves a map's sources from the real path.
 */
export function sourceUrlFrom(folder: string, source: string): string {
  const relativePath = relative(folder, withRealFolder(source));
  return isAbsolute(relativePath) ? pathToFileURL(relativePath).href : sourceUrlOf(withSlashes(relativePath));
}

/** Returns the comment that links the file at `output` to the `.map` file beside it. */
export function mapFileComment(output: string): string {
  return `\n//# sourceMappingURL=${encodeURIComponent(basename(output))}.map\n`;
}

export function mapFileContent(lowered: Lowered, source: string, output: string): string {
  return JSON.stringify({
    ...lowered.sourceMap(sourceUrlFrom(dirname(output), source), "final"),
    file: basename(output),
  });
}

/** Printed code may be saved anywhere, so its inline map names the working directory as the `sourceRoot`. */
export function printedMapComment(lowered: Lowered, name: string): string {
  const map = lowered.sourceMap(sourceUrlFrom(resolve(), resolve(name)), "final");
  return `\n${inlineMapComment({ ...map, sourceRoot: pathToFileURL(resolve() + sep).href })}\n`;
}

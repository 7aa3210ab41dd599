import { basename } from "node:path";
import { checkVersion } from "../../hosts/versions.ts";
import { inlineMapComment, lower, MAY_BE_A_FORM, sourceUrlOf, withCodeFrame } from "../../text/index.ts";
import { cached, cachedValue } from "./cache.ts";

/**
 * Lowers a file for Node's hooks, and appends an inline source map. Types and JSX stay. Returns `undefined` for a plain
 * file. `isDebugged` selects the style in which one breakpoint in a condition stops at all of its checks.
 */
export function lowerFile(source: string, path: string, isDebugged = false): string | undefined {
  if (!MAY_BE_A_FORM.test(source)) return undefined;
  const style = isDebugged ? "debuggable" : "run";
  const text = cached(["lower", style, path], source, () => {
    const lowered = withCodeFrame(source, path, () => lower(source, path, style));
    // The cache holds only strings, so "" stands for a plain file.
    if (!lowered) return "";
    // The source's URL is relative, because nyc treats every source as a path.
    const map = lowered.sourceMap(sourceUrlOf(basename(path)), "forNextCompiler");
    return `${lowered.code}\n${inlineMapComment(map)}`;
  });
  if (!text) return undefined;
  checkVersion("node", process.versions.node);
  return text;
}

/** Returns the text that tools read under `break-if exec`, or `undefined` for a plain file. */
export function lowerForDisk(source: string, path: string): string | undefined {
  return cachedValue(["disk", path], source, () => lower(source, path, "disk")?.code);
}

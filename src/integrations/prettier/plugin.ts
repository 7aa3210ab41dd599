// The Prettier plugin. Each parser is a function that loads it, and Prettier calls only the one that a file needs.
import { callingPackage } from "../../hosts/packages.ts";
import { refuseUnsupported } from "../../hosts/versions.ts";
import { wrapParser } from "./parser.ts";
import { findPreviousParser } from "./previous-parser.ts";
import { loadRunningPrettier } from "./running.ts";

// The version is checked on import, since Prettier 2 would never call the functions that load the parsers.
refuseUnsupported("prettier", callingPackage("prettier")?.version);

const JAVASCRIPT = [".js", ".flow"];
const TYPESCRIPT = [".ts", ".tsx"];

/** Wraps one of Prettier's own parsers, which Prettier ships in `plugins/<file>`. */
const wrapBuiltInParser = (name: string, file: string, extensions: string[]) => async (): Promise<object> => {
  const prettier = await loadRunningPrettier();
  const parser = await prettier.loadParser(file, name);
  return wrapParser(prettier, parser, extensions, (options) => findPreviousParser(options, name, parsers, parser));
};

/**
 * Wraps another plugin's parser, which we can find only once we have the options. Prettier looks for pragmas such as
 * `@format` before that, so Babel's parser does this job.
 */
const wrapForeignParser = (name: string, astFormat: string, extensions: string[]) => async (): Promise<object> => {
  const prettier = await loadRunningPrettier();
  const provisional = { ...(await prettier.loadParser("babel", "babel")), astFormat };
  return wrapParser(prettier, provisional, extensions, (options) => findPreviousParser(options, name, parsers));
};

export const parsers: Record<string, never> = {
  babel: wrapBuiltInParser("babel", "babel", JAVASCRIPT),
  "babel-flow": wrapBuiltInParser("babel-flow", "babel", JAVASCRIPT),
  "babel-ts": wrapBuiltInParser("babel-ts", "babel", TYPESCRIPT),
  flow: wrapBuiltInParser("flow", "flow", JAVASCRIPT),
  typescript: wrapBuiltInParser("typescript", "typescript", TYPESCRIPT),
  oxc: wrapForeignParser("oxc", "estree-oxc", JAVASCRIPT),
  "oxc-ts": wrapForeignParser("oxc-ts", "estree-oxc", TYPESCRIPT),
  hermes: wrapForeignParser("hermes", "estree-hermes", JAVASCRIPT),
} as never;

/** There are none: in a file with the syntax, the parser extends the printer that Prettier has chosen. */
export const printers: Record<string, never> = {};

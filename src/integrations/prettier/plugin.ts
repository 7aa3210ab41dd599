// The Prettier plugin. Prettier accepts functions here, and calls only those that a file needs.
import { callingPackage } from "../../hosts/packages.ts";
import { refuseUnsupported } from "../../hosts/versions.ts";
import { withBreakIf } from "./parser.ts";
import { previousOf } from "./previous-parser.ts";
import { loadRunningPrettier } from "./running.ts";

// Prettier 2 would never call those functions.
refuseUnsupported("prettier", callingPackage("prettier")?.version);

const JAVASCRIPT = [".js", ".flow"];
const TYPESCRIPT = [".ts", ".tsx"];

/** One of Prettier's own parsers, which is in its file `plugins/<file>`. */
const builtIn = (name: string, file: string, endings: string[]) => async (): Promise<object> => {
  const prettier = await loadRunningPrettier();
  const parser = await prettier.parser(file, name);
  return withBreakIf(prettier, parser, endings, (options) => previousOf(options, name, parsers, parser));
};

/** The parser of another plugin, which we meet only in the options. Until then, Babel's finds the pragmas. */
const foreign = (name: string, astFormat: string, endings: string[]) => async (): Promise<object> => {
  const prettier = await loadRunningPrettier();
  const standIn = { ...(await prettier.parser("babel", "babel")), astFormat };
  return withBreakIf(prettier, standIn, endings, (options) => previousOf(options, name, parsers));
};

export const parsers: Record<string, never> = {
  babel: builtIn("babel", "babel", JAVASCRIPT),
  "babel-flow": builtIn("babel-flow", "babel", JAVASCRIPT),
  "babel-ts": builtIn("babel-ts", "babel", TYPESCRIPT),
  flow: builtIn("flow", "flow", JAVASCRIPT),
  typescript: builtIn("typescript", "typescript", TYPESCRIPT),
  oxc: foreign("oxc", "estree-oxc", JAVASCRIPT),
  "oxc-ts": foreign("oxc-ts", "estree-oxc", TYPESCRIPT),
  hermes: foreign("hermes", "estree-hermes", JAVASCRIPT),
} as never;

/** None: in a file with the syntax, the parser extends the printer that Prettier has chosen. */
export const printers: Record<string, never> = {};

// The Prettier plugin. Prettier accepts functions here, and calls only those that a file needs.
import type { Parser, Printer } from "prettier";
import { versionOf } from "../../hosts/packages.ts";
import { refuseUnsupported } from "../../hosts/versions.ts";
import { withBreakIf as extendParser } from "./parser.ts";
import { previousOf } from "./previous.ts";
import { withBreakIf as extendPrinter } from "./printer.ts";

refuseUnsupported("prettier", versionOf("prettier"));

const JAVASCRIPT = [".js", ".flow"];
const TYPESCRIPT = [".ts", ".tsx"];

function parser(load: () => Promise<{ parsers: object }>, name: string, endings: string[]): () => Promise<object> {
  return async () => {
    const builtIn = ((await load()).parsers as Record<string, Parser>)[name]!;
    return extendParser(builtIn, endings, (options) => previousOf(options, name, builtIn, parsers));
  };
}

export const parsers: Record<string, never> = {
  babel: parser(() => import("prettier/plugins/babel"), "babel", JAVASCRIPT),
  "babel-flow": parser(() => import("prettier/plugins/babel"), "babel-flow", JAVASCRIPT),
  "babel-ts": parser(() => import("prettier/plugins/babel"), "babel-ts", TYPESCRIPT),
  flow: parser(() => import("prettier/plugins/flow"), "flow", JAVASCRIPT),
  typescript: parser(() => import("prettier/plugins/typescript"), "typescript", TYPESCRIPT),
} as never;

export const printers: Record<string, never> = {
  async estree() {
    const { printers } = (await import("prettier/plugins/estree")) as unknown as { printers: { estree: Printer } };
    return extendPrinter(printers.estree);
  },
} as never;

// oxfmt only formats. It runs in a mirror in which our files are empty, and so changes only the plain files.
import { hasFlag } from "./arguments.ts";
import type { MirroredTool } from "./tool.ts";
import { unsupportedFlagMessage } from "./unsupported.ts";

const FLAGS_THAT_FORMAT_NO_FILE = [
  "--init",
  "--migrate",
  "--lsp",
  "--stdin-filepath",
  "-h",
  "--help",
  "-V",
  "--version",
];

export const mirroredOxfmt: MirroredTool = {
  // Any style would do, since oxfmt never sees the lowered text.
  style: "oxlint",
  actionsOf: (args) => ({ formats: !hasFlag(args, FLAGS_THAT_FORMAT_NO_FILE) }),
  explainUnsupported(args) {
    // oxfmt could not reach the folders that Git ignores: the mirror has only links to them, and oxfmt follows none.
    const flag = args.find((arg) => /^--no-ignore($|=.*(vcs|all))/.test(arg));
    return flag ? unsupportedFlagMessage(flag) : undefined;
  },
  forceColors: (args) => ({ args, env: { FORCE_COLOR: "1" } }),
};

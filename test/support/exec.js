import { breakIf } from "./cli.js";

export const JOB =
  "export function job(stop) {\n  break if stop {\n    try;\n    return 'ran';\n  }\n  return 'stopped';\n}\n";

export const exec = (project, args, options) => breakIf(project, ["exec", ...args], options);

/** Runs a module in which `fs` and `fsp` are at hand. */
export function tool(project, code, options) {
  project.write(
    "tool.mjs",
    `import fs from "node:fs"; import fsp from "node:fs/promises"; import { promisify } from "node:util";\n${code}`,
  );
  return exec(project, ["node", "tool.mjs"], options);
}

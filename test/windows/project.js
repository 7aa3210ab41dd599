import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { inject } from "vitest";
import { Wine } from "./wine.js";

export const wine = new Wine(inject("wineFolder"));

const withCrlf = (text) => text.replaceAll("\n", "\r\n");

/**
 * A project as a user of Windows has it: its path has a space, its files have CRLF, and it is on another drive than Node
 * and the temporary folder. `read` returns LF, and throws if a file has lost a CR.
 */
export function createWindowsProject(files, stack = "windows") {
  const folder = join(mkdtempSync(join(wine.driveD, "Work-")), "My App");
  mkdirSync(folder);
  execFileSync("cp", ["-al", join(wine.driveD, stack, "node_modules"), folder]);
  const windowsPath = `D:\\${basename(dirname(folder))}\\My App`;
  const project = {
    folder,
    windowsPath,
    cmd: (line, cwd = windowsPath) => wine.cmd(cwd, line),
    read(name) {
      const text = readFileSync(join(folder, name), "utf8");
      if (/(?<!\r)\n/.test(text)) throw new Error(`${name} has a line without a CR.`);
      return text.replaceAll("\r\n", "\n");
    },
    write(name, content) {
      const text = typeof content === "string" ? content : `${JSON.stringify(content, null, 2)}\n`;
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), withCrlf(text));
    },
  };
  for (const [name, content] of Object.entries({ "package.json": { type: "module" }, ...files })) {
    project.write(name, content);
  }
  return project;
}

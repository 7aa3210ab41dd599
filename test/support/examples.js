import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./hosts.js";
import { createProject } from "./project.js";

/** A copy of an example, with the packages that its package.json lists. */
export function copyExample(name, host) {
  const folder = join(root, "examples", name);
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const project = createProject({}, { host, tools: Object.keys({ ...dependencies, ...devDependencies }) });
  cpSync(folder, project.folder, { recursive: true });
  return project;
}

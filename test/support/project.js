import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { inject, onTestFinished } from "vitest";
import { run } from "./commands.js";
import { hosts, root } from "./hosts.js";

const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

export function temporaryFolder(onDone = onTestFinished) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "break-if-")));
  onDone(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function link(name, host, modules) {
  const target = [host, root].map((folder) => join(folder, "node_modules", name)).find(existsSync);
  if (existsSync(join(modules, name))) return;
  mkdirSync(dirname(join(modules, name)), { recursive: true });
  symlinkSync(target, join(modules, name), "junction");
}

/** A user's project outside the checkout: the packed package, its declared dependencies, and the `tools` named. */
export function createProject(files, { tools = [], host = hosts.main, onDone } = {}) {
  const folder = temporaryFolder(onDone);
  const modules = join(folder, "node_modules");
  cpSync(inject("unpacked"), join(modules, manifest.name), { recursive: true });
  for (const name of [...tools, ...Object.keys(manifest.dependencies ?? {})]) link(name, host, modules);

  const project = {
    folder,
    path: (name) => join(folder, name),
    read: (name) => readFileSync(join(folder, name), "utf8"),
    write(name, content) {
      mkdirSync(dirname(project.path(name)), { recursive: true });
      const isJson = typeof content !== "string" && !Buffer.isBuffer(content);
      writeFileSync(project.path(name), isJson ? JSON.stringify(content, null, 2) : content);
    },
    node: (args, options) => run(process.execPath, args, { cwd: folder, ...options }),
  };
  for (const [name, content] of Object.entries({ "package.json": { type: "module" }, ...files }))
    project.write(name, content);
  return project;
}

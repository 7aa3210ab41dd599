import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { requireFrom } from "./hosts.js";

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** Replaces a link to a package by a copy, which finds the same dependencies. */
function copyInPlace(folder) {
  const original = realpathSync(folder);
  rmSync(folder);
  cpSync(original, folder, { recursive: true, filter: (path) => path !== join(original, "node_modules") });
  const { dependencies, optionalDependencies, peerDependencies } = manifestIn(folder);
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })) {
    const places = requireFrom(original).resolve.paths(`${name}/`) ?? [];
    const target = places.map((modules) => join(modules, name)).find(existsSync);
    mkdirSync(dirname(join(folder, "node_modules", name)), { recursive: true });
    if (target) symlinkSync(target, join(folder, "node_modules", name), "junction");
  }
}

function* scriptsIn(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory() && entry.name !== "node_modules") yield* scriptsIn(join(folder, entry.name));
    else if (entry.isFile() && /\.[cm]?js$|^package\.json$|^\w+$/.test(entry.name)) yield join(folder, entry.name);
  }
}

/** Changes the code of a project's tool, as a later release of it might. */
export function alter(project, name, from, to) {
  const folder = project.path(`node_modules/${name}`);
  if (lstatSync(folder).isSymbolicLink()) copyInPlace(folder);
  let hasChanged = false;
  for (const path of scriptsIn(folder)) {
    const text = readFileSync(path, "utf8");
    const altered = text.replaceAll(from, to);
    if (altered === text) continue;
    const { mode } = lstatSync(path);
    // The file may be a hard link that other projects share.
    rmSync(path);
    writeFileSync(path, altered, { mode });
    hasChanged = true;
  }
  if (!hasChanged) throw new Error(`${name} does not hold ${from}.`);
}

/** Makes a tool give another version as its own. */
export function renumber(project, name, version) {
  const own = manifestIn(project.path(`node_modules/${name}`)).version;
  alter(project, name, new RegExp(`(["'])${own.replaceAll(".", "\\.")}\\1`, "g"), `"${version}"`);
}

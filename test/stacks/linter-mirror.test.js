// What a mirror holds, and that it goes again.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, readdirSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { cleanEnvironment, outputOf } from "../support/commands.js";
import { temporaryFolder } from "../support/project.js";
import { createSymlink } from "../support/symlinks.js";
import { CLEAN, linterProject, PLAIN, STACKS } from "./linters.js";

/** Adds a launcher that runs `script` whenever it is started in a mirror, and then the real tool. */
function addLauncher(project, tool, script) {
  project.write(`tools/${tool}`, `#!/bin/sh\ncase $PWD in *break-if-mirror*) ${script} ;; esac\nexec ${tool} "$@"\n`);
  chmodSync(project.path(`tools/${tool}`), 0o755);
}

/** Returns the names of the files that the command's mirror holds as copies, or `undefined` if it makes no mirror. */
async function copiesFor(project, command) {
  const TMPDIR = temporaryFolder();
  const LIST = join(temporaryFolder(), "list");
  addLauncher(
    project,
    command.split(" ")[0],
    'find "$TMPDIR" -type f -printf "%f\\n" >"$LIST.$$"; mv "$LIST.$$" "$LIST"',
  );
  const env = { TMPDIR, LIST, BREAK_IF_DISABLE_CACHE: "1" };
  const { stderr } = await project.shell(`break-if exec tools/${command}`, { env });
  expect([stderr.match(/^break-if: .*/m), readdirSync(TMPDIR)], command).toEqual([null, []]);
  if (!existsSync(LIST)) return undefined;
  const names = (await outputOf(project.shell(`cat ${LIST}`))).trim().split("\n");
  return names.filter((name) => !["package.json", "biome.json", ".gitignore"].includes(name)).sort();
}

test.each(STACKS)("%s: a mirror holds the targets and their imports, and no other file", async (stack) => {
  const outside = linterProject({ "notes.js": "" });
  const project = linterProject(
    {
      "biome.json": { vcs: { enabled: true, clientKind: "git", useIgnoreFile: true } },
      ".gitignore": "node_modules\n.env\n",
      "app/.gitignore": "secret.js*\ndata\nbuilt/\n",
      ".env": "MADE_UP_TOKEN=1\n",
      "app/secret.js": "",
      "app/secret.json": "{}\n",
      "app/built/out.js": "",
      "app/a.ts": `import "../lib/imported.ts";\n${CLEAN}`,
      "app/sibling.ts": "",
      "lib/imported.ts": "",
      "lib/unrelated.ts": "",
      "other/ours.ts": CLEAN,
    },
    stack,
  );
  createSymlink(outside.folder, project.path("app/data"));
  await outputOf(project.shell("git init --quiet"));
  for (const linter of ["oxlint", "biome check"]) {
    expect(await copiesFor(project, `${linter} app/a.ts`)).toEqual(["a.ts", "imported.ts"]);
    expect(await copiesFor(project, `${linter} app`)).toEqual(["a.ts", "imported.ts", "sibling.ts"]);
  }
  for (const formatter of ["oxfmt --check", "biome format"]) {
    expect(await copiesFor(project, `${formatter} app`)).toEqual(["a.ts", "sibling.ts"]);
  }
});

test.each(STACKS)("%s: a run that can meet none of our files makes no mirror", async (stack) => {
  const project = linterProject(
    {
      "ours.ts": CLEAN,
      "plain/a.ts": 'import "./b.ts";\n',
      "plain/b.ts": PLAIN,
      "importer/a.ts": 'import "../between.js";\n',
      "between.ts": 'export * from "./ours";\n',
    },
    stack,
  );
  for (const command of ["oxlint plain", "biome check plain", "oxfmt --check importer", "biome format importer"]) {
    expect(await copiesFor(project, command), command).toBe(undefined);
  }
  for (const command of ["oxlint importer", "biome check importer"]) {
    expect(await copiesFor(project, command), command).toEqual(["a.ts", "between.ts", "ours.ts"]);
  }
});

test("the scripts of a crowded folder get no links", async () => {
  const crowd = Array.from({ length: 2001 }, (_, index) => [`src/${index}.ts`, ""]);
  const project = linterProject({
    ...Object.fromEntries(crowd),
    "src/a.ts": `import "./7.ts";\n${CLEAN}`,
    "src/b.css": "",
  });
  addLauncher(project, "oxlint", 'ls src >"$LIST"');
  await outputOf(project.shell("break-if exec tools/oxlint src/a.ts", { env: { LIST: project.path("list") } }));
  expect(project.read("list")).toBe("7.ts\na.ts\nb.css\n");
});

/** Starts `exec oxfmt`, which waits in the mirror until its input ends. */
async function startWaitingRun() {
  const project = linterProject({ "a.ts": CLEAN, "plain.ts": PLAIN, "lib/kept.txt": "kept" });
  addLauncher(project, "oxfmt", 'touch "$STARTED"; read -r line');
  const TMPDIR = temporaryFolder();
  const STARTED = join(temporaryFolder(), "started");
  const env = { TMPDIR, STARTED, BREAK_IF_DISABLE_CACHE: "1" };
  const options = { cwd: project.folder, env: cleanEnvironment({ ...project.env, ...env }), detached: true };
  const child = spawn("break-if", ["exec", "tools/oxfmt", "a.ts", "plain.ts"], options);
  while (!existsSync(STARTED) && child.exitCode === null) await setTimeout(20);
  expect(readdirSync(TMPDIR)).toHaveLength(1);
  return { project, child, env };
}

test.each(["SIGINT", "SIGTERM"])("%s leaves nothing behind", async (signal) => {
  const { project, child, env } = await startWaitingRun();
  const names = readdirSync(project.folder);
  child.kill(signal);
  expect(await once(child, "exit")).toEqual([null, signal]);
  expect([readdirSync(env.TMPDIR), project.read("plain.ts"), project.read("a.ts")]).toEqual([[], PLAIN, CLEAN]);
  expect(readdirSync(project.folder)).toEqual(names);
});

test("a later run sweeps the mirror of a killed run, but not that of a live one", async () => {
  const { project, child, env } = await startWaitingRun();
  await outputOf(project.shell("break-if exec oxlint plain.ts", { env }));
  expect(readdirSync(env.TMPDIR)).toHaveLength(1);

  process.kill(-child.pid, "SIGKILL");
  await once(child, "exit");
  await outputOf(project.shell("break-if exec oxlint plain.ts", { env }));
  expect([readdirSync(env.TMPDIR), project.read("lib/kept.txt")]).toEqual([[], "kept"]);
});

test("a mirror of an unknown process is swept once it is old, and a link with its name never", async () => {
  const project = linterProject({ "plain.ts": "", "lib/kept.txt": "kept" });
  const TMPDIR = temporaryFolder();
  for (const name of ["break-if-mirror-new", "break-if-mirror-old"]) {
    mkdirSync(join(TMPDIR, name));
    createSymlink(project.path("lib"), join(TMPDIR, name, "lib"));
  }
  createSymlink(project.path("lib"), join(TMPDIR, "break-if-mirror-link"));
  for (const name of ["break-if-mirror-old", "break-if-mirror-link"]) utimesSync(join(TMPDIR, name), 0, 0);
  await project.shell("break-if exec oxlint", { env: { TMPDIR, BREAK_IF_DISABLE_CACHE: "1" } });
  expect(readdirSync(TMPDIR)).toEqual(["break-if-mirror-link", "break-if-mirror-new"]);
  expect(project.read("lib/kept.txt")).toBe("kept");
});

test("a file that is saved during the run keeps what was saved", async () => {
  const { project, child } = await startWaitingRun();
  project.write("plain.ts", "saved");
  child.stdin.end();
  const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
  expect([status, project.read("plain.ts")]).toEqual([1, "saved"]);
  expect(stderr.join("")).toContain("plain.ts has changed during the run");
});

test("a file is replaced whole, and keeps its mode and the links to it", async () => {
  const project = linterProject({ "lib/a.ts": `${CLEAN}\n\n` });
  chmodSync(project.path("lib/a.ts"), 0o751);
  createSymlink("lib/a.ts", project.path("link.ts"));
  const before = statSync(project.path("lib/a.ts"));
  await outputOf(project.shell("break-if exec oxfmt link.ts && test -L link.ts"));
  const after = statSync(project.path("lib/a.ts"));
  expect([project.read("lib/a.ts"), after.mode, after.ino === before.ino]).toEqual([CLEAN, before.mode, false]);
});

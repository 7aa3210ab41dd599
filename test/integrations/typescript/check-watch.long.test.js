// `check --watch` on TypeScript 7. After each change it must report what a new run of `check` does.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { renameSync, rmSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { breakIf, CLI } from "../../support/cli.js";
import { hosts } from "../../support/hosts.js";
import { projectOn } from "../../support/typescript.js";
import { BLOCK, errorsIn, withoutTimes } from "./check-output.js";

const compilerOptions = { lib: ["es5"], types: [], skipLibCheck: true };
const WRONG = "export const wrong: string = 1;\n";

function startWatching(project, args) {
  const child = spawn(process.execPath, args, { cwd: project.folder, detached: true });
  const exited = once(child, "close");
  // As Ctrl-C does, this reaches the native compiler too.
  const interrupt = () => process.kill(-child.pid, "SIGINT");
  onTestFinished(() => void (child.exitCode === null && child.signalCode === null && interrupt()));
  let [stdout, seen] = ["", 0];
  child.stdout.on("data", (chunk) => (stdout += chunk));
  const rounds = () => withoutTimes(stdout).match(/[^]*?Watching for file changes\.\n\n/g) ?? [];
  return {
    exited,
    interrupt,
    rounds,
    /** The next round that has these errors. A change of several writes may cause others before it. */
    reported: (errors) =>
      vi.waitFor(
        () => {
          expect(rounds().length).toBeGreaterThan(seen);
          expect(rounds().at(-1).match(/TS\d+/g) ?? []).toEqual(errors);
          seen = rounds().length;
          return rounds().at(-1);
        },
        { timeout: 30_000 },
      ),
  };
}

test.each([["-w"], ["--watch --pretty --preserveWatchOutput"], ["-b -w --pretty"]])(
  "%s prints what tsc prints",
  async (line) => {
    async function roundsOf(command, block) {
      const project = projectOn(hosts.newest, { "a.ts": block });
      const watcher = startWatching(project, [...command, ...line.split(" ")]);
      const first = await watcher.reported([]);
      project.write("a.ts", WRONG + block);
      return [first, await watcher.reported(["TS2322"])];
    }
    expect(await roundsOf([CLI, "check"], BLOCK)).toEqual(await roundsOf(["node_modules/typescript/bin/tsc"], ""));
  },
);

test.each([["-w"], ["-b -w"]])("%s notices each kind of change", async (line) => {
  const config = { extends: "./base.json", include: ["src"] };
  const project = projectOn(hosts.newest, {
    "tsconfig.json": config,
    "base.json": { compilerOptions: { ...compilerOptions, noEmit: true } },
    "src/a.ts": `import "../outside/b";\nexport function f(unused: 1) {}${BLOCK}`,
    "outside/b.ts": BLOCK,
  });
  const remove = (name) => rmSync(project.path(name), { recursive: true });
  function saveAtomically(name, text) {
    project.write("saved.tmp", text);
    renameSync(project.path("saved.tmp"), project.path(name));
  }
  const watcher = startWatching(project, [CLI, "check", ...line.split(" ")]);
  await watcher.reported([]);
  for (const [change, errors] of [
    [() => saveAtomically("outside/b.ts", WRONG + BLOCK), ["TS2322"]],
    [() => remove("outside"), ["TS2882"]],
    [() => project.write("outside/b.ts", BLOCK), []],
    [() => project.write("src/new/deep/c.ts", BLOCK.replace("try ", "")), ["TS27075"]],
    [() => saveAtomically("src/new/deep/c.ts", 'export * from "later";'), ["TS2307"]],
    [() => project.write("node_modules/later/index.d.ts", "export {};"), []],
    [() => remove("src/new"), []],
    [
      () => project.write("base.json", { compilerOptions: { ...compilerOptions, noUnusedParameters: true } }),
      ["TS6133"],
    ],
    [() => remove("tsconfig.json"), [line === "-w" ? "TS5083" : "TS6053"]],
    [() => project.write("tsconfig.json", { ...config, include: ["outside"] }), []],
  ]) {
    change();
    const stdout = await watcher.reported(errors);
    if (errors[0] !== "TS5083") expect(errorsIn({ stdout })).toEqual(errorsIn(await breakIf(project, ["check", "-b"])));
  }
  watcher.interrupt();
  expect(await watcher.exited).toEqual([null, "SIGINT"]);
});

test("-b -w builds downstream projects, and neither its outputs nor other files wake it", async () => {
  const composite = { ...compilerOptions, composite: true };
  const project = projectOn(hosts.newest, {
    "tsconfig.json": { files: [], references: [{ path: "app" }] },
    "lib/tsconfig.json": { compilerOptions: composite },
    "lib/a.ts": `export const a = 1;${BLOCK}`,
    "app/tsconfig.json": { compilerOptions: composite, references: [{ path: "../lib" }] },
    "app/b.ts": `import { a } from "../lib/a";\nexport const b: number = a;${BLOCK}`,
  });
  const watcher = startWatching(project, [CLI, "check", "-b", "-w"]);
  await watcher.reported([]);
  const { mtimeMs } = statSync(project.path("app/b.js"));
  project.write("lib/a.ts", `export const a = "one";${BLOCK}`);
  expect(await watcher.reported(["TS2322"])).toContain("app/b.ts(2,14)");
  expect(project.read("lib/a.js")).toContain('"one"');
  expect(statSync(project.path("app/b.js")).mtimeMs).toBe(mtimeMs);

  project.write("lib/notes.txt", "");
  await sleep(2000);
  expect(watcher.rounds()).toHaveLength(2);
});

test("-w notices a new file in a reference that is not built", async () => {
  const composite = { ...compilerOptions, composite: true };
  const project = projectOn(hosts.newest, {
    "lib/tsconfig.json": { compilerOptions: composite },
    "lib/a.ts": `export const a = RELEASE;${BLOCK}`,
    "app/tsconfig.json": { compilerOptions: composite, references: [{ path: "../lib" }] },
    "app/b.ts": 'import { a } from "../lib/a";\nexport const b: string = a;',
  });
  const watcher = startWatching(project, [CLI, "check", "-p", "app", "-w"]);
  await watcher.reported([]);
  project.write("lib/globals.d.ts", "declare const RELEASE: number;");
  expect(await watcher.reported(["TS2322"])).toContain("app/b.ts(2,14)");
});

test("-w does not go on to compile outputs that its config includes", async () => {
  const project = projectOn(hosts.newest, {
    "tsconfig.json": {
      compilerOptions: { ...compilerOptions, allowJs: true, outDir: "out" },
      exclude: ["node_modules"],
    },
    "a.ts": BLOCK,
  });
  const watcher = startWatching(project, [CLI, "check", "-w"]);
  await watcher.reported([]);
  await sleep(2000);
  expect(watcher.rounds()).toHaveLength(1);
});

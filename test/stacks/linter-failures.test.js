// Whichever run of a native tool goes wrong under `exec`, the command fails, and no file is damaged.
import { chmodSync, mkdirSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { temporaryFolder } from "../support/project.js";
import { CLEAN, linterProject, PLAIN, STACKS } from "./linters.js";

/** Starts the real tool, but spoils run number `$SPOILED_RUN`. `mkdir` numbers the runs, since some start at once. */
const SPOILING_LAUNCHER = `#!/bin/sh
tool=$(basename "$0")
run=1
until mkdir "$RUNS/$run" 2>/dev/null; do run=$((run + 1)); done
[ "$run" = "$SPOILED_RUN" ] || exec "$tool" "$@"
case $SPOILAGE in
  crash) exit 101 ;;
  silence) exit 1 ;;
  killed) exit 0 ;; # as the launcher of Biome 2.4 does
  cut) "$tool" "$@" >"$RUNS/out" 2>"$RUNS/err"; status=$?; head -c 40 "$RUNS/out"; head -c 40 "$RUNS/err" >&2; exit $status ;;
  half-write) case $PWD in *break-if-mirror*) printf 'let co' >plain.ts ;; esac; exit 101 ;;
  half-write-silently) case $PWD in *break-if-mirror*) printf 'let co' >plain.ts; exit 1 ;; esac; exec "$tool" "$@" ;;
esac
`;

/** Yields the result of `command` for each way to spoil each of its runs. */
async function* spoiledResults(project, files, command, spoilages) {
  const [tool] = command.split(" ");
  project.write(`tools/${tool}`, SPOILING_LAUNCHER);
  chmodSync(project.path(`tools/${tool}`), 0o755);
  const RUNS = temporaryFolder();
  for (const SPOILAGE of spoilages) {
    for (let run = 1; ; run++) {
      for (const [name, text] of Object.entries(files)) project.write(name, text);
      rmSync(RUNS, { recursive: true });
      mkdirSync(RUNS);
      const env = { RUNS, SPOILAGE, SPOILED_RUN: String(run) };
      const output = await project.shell(`break-if exec tools/${command}`, { env });
      const hasSpoiledRun = (await project.shell(`test -d ${RUNS}/${run}`)).status === 0;
      if (!hasSpoiledRun) {
        expect(run, "the number of runs").toBeGreaterThan(2);
        break;
      }
      yield { ...output, description: `${SPOILAGE} in run ${run}: ${output.stdout}${output.stderr}` };
    }
  }
}

test.each([
  ["oxlint -D no-debugger", `${CLEAN}debugger;\n`],
  ["biome lint", `${CLEAN}debugger;\n`],
  ["biome lint --reporter=github", `${CLEAN}debugger;\n`],
  ["biome format --reporter=github", CLEAN],
  ["oxfmt --check", `${CLEAN}\n\n`],
])("`%s` fails on our file, whichever run is spoiled", async (command, source) => {
  const project = linterProject({});
  const spoilages = ["crash", "silence", "cut", ...(command.startsWith("biome") ? ["killed"] : [])];
  const results = spoiledResults(project, { "a.ts": source }, `${command} a.ts`, spoilages);
  for await (const { status, stderr, description } of results) {
    expect.soft(status, description).not.toBe(0);
    expect.soft(stderr, description).not.toMatch(/^ +at /m);
  }
});

test.each(["oxlint --fix", "biome check --write", "oxfmt"])("`%s` writes nothing after a crash", async (command) => {
  const project = linterProject({});
  const files = { "a.ts": `${CLEAN}\n\n`, "plain.ts": PLAIN };
  const results = spoiledResults(project, files, `${command} a.ts plain.ts`, ["half-write"]);
  for await (const { status, stderr, description } of results) {
    expect.soft([status, stderr], description).toEqual([101, expect.stringContaining("has not finished its run")]);
    expect.soft([project.read("a.ts"), project.read("plain.ts")], description).toEqual(Object.values(files));
  }
});

test.each(["oxlint --fix", "biome check --write --reporter=github", "oxfmt"])(
  "`%s` writes no copy from a run that fails without a report",
  async (command) => {
    const project = linterProject({});
    const files = { "a.ts": CLEAN, "plain.ts": PLAIN };
    for await (const { description } of spoiledResults(project, files, `${command} a.ts plain.ts`, [
      "half-write-silently",
    ])) {
      expect.soft(project.read("plain.ts"), description).toContain("debugger");
    }
  },
);

test.each(STACKS)("%s: a copy that has run out of room does not replace its file", async (stack) => {
  const lines = Array.from({ length: 2000 }, (_, index) => `export const a${index}={x:1,y:[1,2],z(){return 1}};\n`);
  const project = linterProject({ "a.ts": CLEAN, "plain.ts": lines.join("") }, stack);
  for (const command of ["biome format --write", "biome format --write --reporter=github", "oxfmt"]) {
    // The copy fits into this many blocks of 512 bytes, and its formatted text does not.
    const { status } = await project.shell(`ulimit -f 220 && break-if exec ${command}`);
    expect(status, command).not.toBe(0);
    expect([project.read("a.ts"), project.read("plain.ts")], command).toEqual([CLEAN, lines.join("")]);
  }
});

test("a finding in a file that we cannot place fails the command", async () => {
  const project = linterProject({
    "a.ts": `${CLEAN}debugger;\n`,
    "tools/biome": `#!/bin/bash\nset -o pipefail\nbiome "$@" | sed 's/,file=[^,]*/,file=elsewhere.ts/'\n`,
    "tools/oxlint": `#!/bin/bash\nset -o pipefail\noxlint "$@" | sed 's/"a.ts"/"elsewhere.ts"/'\n`,
  });
  for (const command of ["biome lint", "oxlint"]) {
    const { status, stderr } = await project.shell(`chmod +x tools/* && break-if exec tools/${command}`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/cannot place: elsewhere\.ts/)]);
  }
});

test("a tool that skips files in the mirror fails the command", async () => {
  // Each launcher ignores our file, but only in the mirror.
  const launcher = (tool, ignore) =>
    `#!/bin/sh\ncase $PWD in *break-if-mirror*) ${ignore} ;; esac\nexec ${tool} "$@"\n`;
  const project = linterProject({
    "a.ts": `${CLEAN}debugger;\n`,
    "b.ts": "export const one = 1;\n",
    "tools/biome": launcher("biome", `echo '{"files":{"includes":["b.ts"]}}' >biome.json`),
    "tools/oxlint": launcher("oxlint", "echo a.ts >.eslintignore"),
  });
  for (const command of ["biome lint", "oxlint"]) {
    const { status, stderr } = await project.shell(`chmod +x tools/* && break-if exec tools/${command}`);
    expect([status, stderr]).toEqual([1, expect.stringContaining("does not see the same files")]);
  }
});

test("a temporary folder that cannot be written gets a message", async () => {
  const project = linterProject({ "a.ts": CLEAN });
  const { status, stderr } = await project.shell("break-if exec oxlint", { env: { TMPDIR: project.path("a.ts") } });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^break-if: Cannot mirror the project in .*a\.ts: .*\n$/),
  ]);
});

test.each([
  ["oxlint -D no-debugger -f default", "p.js", 'log("No files found to lint");\ndebugger;\n'],
  ["oxlint", "latin.js", Buffer.from('export const a = "\xe9";\n', "latin1")],
  ["oxfmt --check 'app/\\[id\\]/*'", "app/[id]/p.js", "let  a;\n"],
  ["oxfmt --check app", "app/broken.handlebars", "{{#if}"],
  ["oxfmt app", "app/latin.pcss", Buffer.from("a { content: '\xe9' }\n", "latin1")],
])("`%s` fails for %s, as it does without our file", async (command, name, contents) => {
  const project = linterProject({ [name]: contents });
  const bare = await project.shell(command);
  project.write("app/[id]/a.ts", CLEAN);
  const { status, stdout, stderr } = await project.shell(`break-if exec ${command}`);
  expect(bare.status).not.toBe(0);
  expect([status, stdout + stderr]).toEqual([bare.status, expect.stringContaining(name.split("/").at(-1))]);
  expect(stderr).not.toMatch(/^break-if|^ +at /m);
});

test("Biome does not skip our file because its generated text is too large", async () => {
  const source = `${CLEAN}debugger;\n`;
  const project = linterProject({ "biome.json": { files: { maxSize: source.length } }, "a.ts": source, "b.ts": "" });
  for (const command of ["lint", "format"]) {
    expect((await project.shell(`break-if exec biome ${command} a.ts b.ts`)).status, command).toBe(1);
  }
});

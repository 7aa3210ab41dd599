import assert from "node:assert";
import { execSync, spawnSync } from "node:child_process";
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compare, inRoot, timedWithCache } from "./measure.js";
import { CLI, FILES, twinsIn, writeProject } from "./projects.js";

/** The files have findings, so the exit code does not show that all were linted. */
function lint(args, cwd, { PATH, TMPDIR, TEMP }, fileCount = FILES) {
  // oxlint picks its format by other variables.
  const env = { PATH, TMPDIR, TEMP };
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, env, encoding: "utf8", maxBuffer: Infinity });
  assert(/(?:Checked|Finished in \S+ on) (\d+) files?/.exec(stdout + stderr)?.[1] >= fileCount, stderr);
}

const PACKAGES = 100;
const SCRIPTS = { oxlint: "oxlint/bin/oxlint", biome: "@biomejs/biome/bin/biome", oxfmt: "oxfmt/bin/oxfmt" };

function compareWithBareTool(folder, [ours, theirs], [name, ...args], { isFirst = false, fileCount } = {}) {
  const temporary = join(folder, "temporary");
  const script = join(folder, "node_modules", SCRIPTS[name]);
  return compare(
    timedWithCache(temporary, isFirst, (env) => lint([CLI, "exec", name, ...args], ours, env, fileCount)),
    timedWithCache(temporary, false, (env) => lint([script, ...args], theirs, env, fileCount)),
  );
}

/** Each is a project of its own, and not a part of this one. */
function makeRepository(cwd) {
  execSync("git init --quiet", { cwd });
  writeFileSync(join(cwd, "biome.json"), "{}\n");
}

/** Each twin becomes a package, and is copied to make a repository of 30,000 files. */
function* inLargeRepository(folder, twins) {
  const repositories = twins.map((twin) => `${twin}-repository`);
  for (const [index, repository] of repositories.entries()) {
    for (let n = 0; n < PACKAGES; n++) {
      const filter = (path) => !/(\.git|biome\.json)$/.test(path);
      cpSync(twins[index], join(repository, `packages/p${n}`), { recursive: true, filter });
    }
    makeRepository(repository);
  }
  for (const command of ["oxlint", "biome lint", "biome check", "oxfmt --check"])
    for (const [what, target, fileCount] of [
      ["one file", "packages/p7/file5.ts", 1],
      ["one package", "packages/p7", FILES],
    ])
      yield {
        what: `\`break-if exec ${command}\`, ${what} among 30,000 files`,
        against: "the same on the ejected files",
        mayAdd: 700,
        ...compareWithBareTool(folder, repositories, [...command.split(" "), target], { fileCount }),
      };
}

export default function* mirroring() {
  const folder = inRoot(".cache/bench");
  try {
    cpSync(inRoot("test/stacks/linters"), folder, { recursive: true });
    execSync("npm ci --prefer-offline", { cwd: folder, stdio: "ignore" });
    const twins = twinsIn(folder, writeProject);
    twins.forEach(makeRepository);
    for (const command of ["oxlint", "biome lint"])
      for (const isFirst of [true, false])
        yield {
          what: `\`break-if exec ${command}\`, ${FILES} files, ${isFirst ? "first run" : "later runs"}`,
          against: "the same on the ejected files",
          mayAdd: 1000,
          ...compareWithBareTool(folder, twins, command.split(" "), { isFirst }),
        };
    yield* inLargeRepository(folder, twins);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

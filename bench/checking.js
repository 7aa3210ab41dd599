import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compare, inRoot, node, timed, timedWithCache } from "./measure.js";

const [CLI, TSC] = [inRoot("dist/cli.cjs"), inRoot("node_modules/typescript/bin/tsc")];
const FILES = 300;

/** Every fifth file uses the syntax; the others are its ejected twin. Each imports the one before it. */
function writeProject(folder) {
  const [marked, plain] = ["forms.ts", "forms.ejected.ts"].map((name) =>
    readFileSync(inRoot(`fixtures/typed/${name}`), "utf8"),
  );
  mkdirSync(folder, { recursive: true });
  for (let n = 0; n < FILES; n++) {
    const link = n > 0 ? `export { steps as previous } from "./file${n - 1}";\n` : "";
    writeFileSync(join(folder, `file${n}.ts`), link + (n % 5 === 0 ? marked : plain));
  }
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: "es2022",
    module: "preserve",
    skipLibCheck: true,
    types: [],
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
}

export default function* checking() {
  const folder = inRoot(".cache/bench");
  const [ours, theirs] = [join(folder, "marked"), join(folder, "ejected")];
  try {
    writeProject(ours);
    cpSync(ours, theirs, { recursive: true });
    node([CLI, "compile", theirs, "--write"]);
    for (const [command, target, run] of [
      ["check", 1.2],
      ["exec tsc", 1.1, "first run"],
      ["exec tsc", 1.1, "later runs"],
    ])
      yield {
        what: [`\`break-if ${command}\``, `${FILES} files`, run].filter(Boolean).join(", "),
        against: "tsc 6 on the ejected files",
        target,
        ...compare(
          timedWithCache(join(folder, "temporary"), run === "first run", (env) =>
            node([CLI, ...command.split(" ")], { cwd: ours, env }),
          ),
          timed(() => node([TSC], { cwd: theirs })),
          { rounds: 11, warmUps: 1 },
        ),
      };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

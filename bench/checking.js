import assert from "node:assert";
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compare, inRoot, node, timed, timedWithCache } from "./measure.js";
import { CLI, FILES, twinsIn, writeProject, writeRxjs } from "./projects.js";

const TSC = inRoot("node_modules/typescript/bin/tsc");
const NATIVE = inRoot("test/hosts/newest/node_modules/typescript");

function* onTypeScript7(folder) {
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(NATIVE, join(folder, "node_modules/typescript"), "junction");
  // `check` follows the nearest `tsc` command, which would be this checkout's TypeScript 6.
  writeFileSync(join(folder, "node_modules/.bin/tsc"), 'exec node "$basedir/../typescript/bin/tsc" "$@"\n');
  const [ours, theirs] = twinsIn(folder, writeRxjs);
  assert.match(node([CLI, "check", "--version"], { cwd: ours }), /^Version 7\./);
  for (const isFirst of [true, false])
    yield {
      what: `\`break-if check\` on the source of rxjs, ${isFirst ? "first run" : "later runs"}`,
      against: "tsc 7.1 on the ejected files",
      target: 1.5,
      ...compare(
        timedWithCache(join(folder, "temporary"), isFirst, (env) => node([CLI, "check"], { cwd: ours, env })),
        timed(() => node([join(NATIVE, "bin/tsc")], { cwd: theirs })),
      ),
    };
}

export default function* checking() {
  const folder = inRoot(".cache/bench");
  try {
    yield* onTypeScript7(join(folder, "native"));
    const [ours, theirs] = twinsIn(folder, writeProject);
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

import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compare, inRoot, node, timedWithCache } from "./measure.js";

const [REGISTER, TSX] = ["babel-plugin-break-if/register", "tsx"].map((name) => import.meta.resolve(name));

// Each is copied out of node_modules, so that both runners take it for the user's own code.
const PROJECTS = [
  {
    name: "lodash-es",
    source: "node_modules/lodash-es",
    type: "module",
    main: 'import { sum } from "./src/lodash.js"; console.log(sum([1, 2]));',
  },
  {
    name: "the source of rxjs",
    source: "node_modules/rxjs/src",
    // It re-exports types without `export type`, so neither runner can link it as ES modules.
    type: "commonjs",
    main: 'import { of, reduce } from "./src/index"; of(1, 2).pipe(reduce((a, b) => a + b)).subscribe(console.log);',
  },
];

function writeProject(folder, { source, type, main }) {
  cpSync(inRoot(source), join(folder, "src"), { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type }));
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions: { target: "es2022" } }));
  writeFileSync(join(folder, "main.ts"), main);
}

function runWith(runner, folder, isFirst) {
  const cache = join(folder, "temporary", runner === TSX ? "theirs" : "ours");
  return timedWithCache(cache, isFirst, (env) => {
    const output = node(["--enable-source-maps", "--import", runner, "main.ts"], { cwd: folder, env });
    if (output !== "3\n") throw new Error(`${runner} printed ${output}`);
  });
}

export default function* register() {
  for (const project of PROJECTS) {
    const folder = mkdtempSync(join(tmpdir(), "break-if-bench-"));
    try {
      writeProject(folder, project);
      for (const isFirst of [true, false])
        yield {
          what: `\`/register\` on ${project.name}, ${isFirst ? "first run" : "later runs"}`,
          against: "tsx",
          target: 1,
          ...compare(runWith(REGISTER, folder, isFirst), runWith(TSX, folder, isFirst), { rounds: 11, warmUps: 1 }),
        };
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
}

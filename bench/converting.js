import assert from "node:assert";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compare, inRoot, node, timed } from "./measure.js";
import { CLI } from "./projects.js";

const ESLINT = inRoot("node_modules/eslint/bin/eslint.js");
const ESLINT_CONFIG = `import breakIf from "babel-plugin-break-if/eslint";
import typescript from "typescript-eslint";
export default [
  breakIf.configs.recommended,
  { files: ["**/*.ts"], languageOptions: { parser: typescript.parser } },
  { rules: { "break-if/prefer-break-if": "warn" } },
];`;
const compilerOptions = { strict: true, noEmit: true, target: "es2022", module: "preserve", types: [] };

const step = (name, call) => `  const ${name}Result = ${call};
  if (${name}Result.error) throw ${name}Result.error;
  const ${name} = ${name}Result.data;
`;

/** Each file has one series, and imports one other file: the first, or in a chain the one before it. */
function writeSources(folder, { count, extension, isChain }) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(folder, "src"), { recursive: true });
  const typed = (annotation) => (extension === "ts" ? annotation : "");
  const head = `export function load(id${typed(": number")})${typed(": { data: number; error?: Error }")} {\n`;
  writeFileSync(join(folder, `src/file0.${extension}`), `${head}  return { data: id };\n}\n`);
  for (let n = 1; n < count; n++) {
    const body = `${step("a", "other(id)")}${step("b", "other(a)")}${step("c", "other(b)")}  return { data: c };\n}\n`;
    const link = `import { load as other } from "./file${isChain ? n - 1 : 0}";\n`;
    writeFileSync(join(folder, `src/file${n}.${extension}`), link + head + body);
  }
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module" }));
  writeFileSync(join(folder, "eslint.config.js"), ESLINT_CONFIG);
  if (extension === "ts") writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
}

/** Times a command on fresh sources. It must convert them. */
const timedOn = (folder, project, args) => () => {
  writeSources(folder, project);
  const time = timed(() => node(args, { cwd: folder }))();
  assert.match(readFileSync(join(folder, `src/file${project.count - 1}.${project.extension}`), "utf8"), /break if/);
  return time;
};

export default function* converting() {
  const folder = inRoot(".cache/bench");
  const rounds = { rounds: 3, warmUps: 0 };
  try {
    for (const [extension, language] of [
      ["js", "JavaScript"],
      ["ts", "TypeScript"],
    ]) {
      const project = { count: 1000, extension };
      yield {
        what: `\`break-if convert\`, 1,000 ${language} files`,
        against: "`eslint --fix` with `prefer-break-if`",
        target: 1,
        ...compare(
          timedOn(folder, project, [CLI, "convert"]),
          timedOn(folder, project, [ESLINT, "--fix", "src"]),
          rounds,
        ),
      };
    }
    const timeChain = (count) => timedOn(folder, { count, extension: "ts", isChain: true }, [CLI, "convert"])();
    yield {
      what: "`break-if convert`, 1,000 files that import each other",
      against: "ten projects of 100",
      target: 2,
      ...compare(
        () => timeChain(1000),
        () => 10 * timeChain(100),
        rounds,
      ),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

import assert from "node:assert";
import breakIf from "babel-plugin-break-if/eslint";
import { Linter } from "eslint";
import typescript from "typescript-eslint";
import { compare, timed } from "./measure.js";

const numbered = (count, text) => Array.from({ length: count }, (_, index) => text(index)).join("\n");

const inOneFunction = (count) =>
  `export function f(v) {\n${numbered(count, (n) => `  let a${n} = v();\n  if (!a${n}) return a${n};`)}\n}\n`;

const inTypedFunctions = (count) => `declare function fail<T>(error: T): { error: T };
declare function one(): { ok: true } | { ok: false; error: 1 };
declare function two(): { ok: true } | { ok: false; error: 2 };
${numbered(
  count / 2,
  (n) => `export function f${n}(): { error: number } | null {
  const a = one();
  if (!a.ok) return fail(a.error);
  const b = two();
  if (!b.ok) return fail(b.error);
  return null;
}`,
)}`;

const CONFIG = [
  breakIf.configs.recommended,
  { files: ["*.ts"], languageOptions: { parser: typescript.parser } },
  { rules: { "break-if/prefer-break-if": ["warn", { minChecks: 2 }] } },
];

function lint(source, filename) {
  const messages = new Linter().verify(source, CONFIG, filename);
  assert(messages.length > 0 && messages.every(({ fix }) => fix));
}

/** Linear growth gives at most 1, and quadratic growth 10. */
export default function* linting() {
  for (const [shape, create, filename] of [
    ["in one function", inOneFunction, "a.js"],
    ["in 1,500 typed functions", inTypedFunctions, "a.ts"],
  ]) {
    const [whole, tenth] = [create(3000), create(300)];
    yield {
      what: `\`prefer-break-if\`, 3,000 guards ${shape}`,
      against: "ten files of 300",
      target: 2,
      ...compare(
        timed(() => lint(whole, filename)),
        timed(() => Array.from({ length: 10 }, () => lint(tenth, filename))),
        { rounds: 7, warmUps: 1 },
      ),
    };
  }
}

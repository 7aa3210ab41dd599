import { readFileSync } from "node:fs";
import { join } from "node:path";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { requireFrom, root } from "../support/hosts.js";
import { createProject, outputOf, run, temporaryFolder } from "../support/project.js";
import { startServer } from "../support/tsserver.js";

const LANGUAGES = { "source.js": "javascript", "source.js.jsx": "jsx", "source.ts": "typescript", "source.tsx": "tsx" };
const extension = temporaryFolder(afterAll);
const readJson = (path) => JSON.parse(readFileSync(join(extension, path), "utf8"));
let packedFiles;

beforeAll(async () => {
  await outputOf(run(process.execPath, [join(root, "editors/vscode/build.js"), extension]));
  // A zip file ends in a plain list of its names.
  packedFiles = readFileSync(join(extension, "break-if.vsix"), "latin1");
  await oniguruma.loadWASM(readFileSync(requireFrom(root).resolve("vscode-oniguruma/release/onig.wasm")));
});

async function tokenizer(scope, isInjected) {
  const injections = isInjected ? readJson("package.json").contributes.grammars : [];
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    getInjections: (name) =>
      injections.filter(({ injectTo }) => injectTo.includes(name)).map(({ scopeName }) => scopeName),
    async loadGrammar(name) {
      const injection = injections.find(({ scopeName }) => scopeName === name);
      return injection
        ? readJson(injection.path)
        : structuredClone(requireFrom(root)(`@shikijs/langs/${LANGUAGES[name]}`).default[0]);
    },
  });
  const grammar = await registry.loadGrammar(scope);
  return (source) => {
    let state = textmate.INITIAL;
    return source.split("\n").flatMap((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return tokens
        .map(({ startIndex, endIndex, scopes }) => ({ text: line.slice(startIndex, endIndex).trim(), scopes }))
        .filter(({ text }) => text);
    });
  };
}

const FORMS = [
  [
    "break if a > 1 || b.c({ d }) {\n try [x] = f();\n try ({ y } = g());\n try try {} finally {}\n}",
    "break if,try,try,try",
  ],
  ["break r instanceof Error {\nstep:\n const a = 1\nstep:\n { step: for (;;) break step; }\n}", "break,step:,step:"],
  ["break if (\n a\n)\n{\n if (b) try c(); else try d();\n}", "break if,try,try"],
  ["break if a < try b(); try c() >", "break if,try,try"],
  ["break if a < b <\n try c = d >\n  5\nstep:\n e()\n>", "break if,try,step:"],
  ["if (a) {\n} repeat {\n}\nrepeat {} else {}", "repeat,repeat"],
  ["for (const a of b) {\n continue>\n c(a);\n}", "continue>"],
  ["break if a", "break if"],
];
const AFTERWARDS = "const after = /x/.test(`${1}`) ? new Map() : [];\nstep: while (after < 2) {}";
const PLAIN = `// break if a { try b() }
/* continue> */ "break if a { step: }"; \`} repeat {\`; /try b()/;
try { a.try(b); } catch {}
try
{} finally {}
step: for (;;) { break step; break step }
outer: for (;;) { break
  if (a) continue outer; break outer // note
}
x = { break: 1, try: 2, try(a) {}, break() {} }; a.continue > b;
class repeat {}
repeat(1);`;

describe.each(Object.keys(LANGUAGES))("the grammar in %s", (scope) => {
  test.each(FORMS)("colours %j, and the code after it as before", async (source, keywords) => {
    const tokens = (await tokenizer(scope, true))(`function f() {\n${source}\n}\n${AFTERWARDS}`);
    const ours = tokens.filter(({ scopes }) => scopes.at(-1).startsWith("keyword.control.break-if"));
    expect(ours.map(({ text }) => text).join()).toBe(keywords);
    const expected = (await tokenizer(scope, false))(AFTERWARDS);
    expect(tokens.slice(-expected.length)).toEqual(expected);
  });

  test("leaves plain code untouched", async () => {
    const source = scope === "source.ts" ? PLAIN : `${PLAIN}\n<p>break if a, try again, continue></p>;`;
    expect((await tokenizer(scope, true))(source)).toEqual((await tokenizer(scope, false))(source));
  });
});

test("the .vsix holds the plugin and the grammars", () => {
  for (const path of [
    "node_modules/break-if-tsserver-plugin/index.js",
    "syntaxes/source.tsx.json",
    "THIRD-PARTY-NOTICES.txt",
  ]) {
    expect(packedFiles).toContain(`extension/${path}`);
  }
});

test.each([
  ["alone", {}],
  ["beside the line in tsconfig.json", { plugins: [{ name: "babel-plugin-break-if/typescript" }] }],
])("its tsserver plugin works %s", async (_name, compilerOptions) => {
  const project = createProject(
    { "tsconfig.json": { compilerOptions }, "a.ts": "break if nope { try 1; try 2; }" },
    { tools: ["typescript"] },
  );
  const [{ name }] = readJson("package.json").contributes.typescriptServerPlugins;
  const file = await startServer(project, { globalPlugin: name, location: extension }).open("a.ts");
  expect(await file.errors()).toMatchObject([{ code: 2304, start: file.find("nope") }]);
});

import { join } from "node:path";
import prettier from "prettier";
import { describe, expect, test } from "vitest";
import { alter } from "../../support/alter.js";
import { outputOf } from "../../support/commands.js";
import { snippet } from "../../support/docs.js";
import { hosts, root } from "../../support/hosts.js";
import { createProject } from "../../support/project.js";

const OURS = "babel-plugin-break-if/prettier";
const TRIVAGO = "@trivago/prettier-plugin-sort-imports";
const documented = JSON.parse(/\[.*\]/s.exec(snippet("docs/prettier.md", "Beside other plugins", ".prettierrc"))[0]);

const SOURCE = `// head
import { z, stop } from "./z";
import unused from "./unused";
import { a } from "./a";
break if (stop) { try a(<b className="p-4 flex">$&</b>) } on break { z( ) }
export function f() { for (;;) { continue>; } }
`;
const withoutSyntax = (text) =>
  text
    .replace(/break if \(?stop\)?/, "if (stop)")
    .replace("try ", "")
    .replace("on break", "else")
    .replace("continue>", "continue");

describe.each([
  [["prettier-plugin-tailwindcss"]],
  [[TRIVAGO]],
  [["@ianvs/prettier-plugin-sort-imports"]],
  [["prettier-plugin-organize-imports"]],
  [documented.slice(0, -1)],
])("after %j", (others) => {
  test.each(["a.jsx", "a.tsx"])("%s is formatted as without us, with the syntax and without", async (name) => {
    const format = (text, plugins) => prettier.format(text, { filepath: join(root, name), plugins });
    const plain = withoutSyntax(SOURCE);
    const expected = await format(plain, others);
    expect(expected).not.toBe(await format(plain, []));
    expect(await format(plain, [...others, OURS])).toBe(expected);

    const ours = await format(SOURCE, [...others, OURS]);
    expect(ours).toMatch(/break if stop \{\n {2}try a[^]*on break[^]*continue>/);
    expect(withoutSyntax(ours)).toBe(expected);
  });
});

test("a plugin that rewrites the inside of a form loses no code", async () => {
  const { parsers } = await import("prettier/plugins/babel");
  const renaming = { parsers: { babel: { ...parsers.babel, preprocess: (text) => text.replaceAll("old", "young") } } };
  expect(await prettier.format("let old; break old { try; }", { parser: "babel", plugins: [renaming, OURS] })).toBe(
    "let old;\nbreak if old {\n  try;\n}\n",
  );
});

test("Prettier 3.0 sorts imports, and formats a selection", async () => {
  const files = {
    ".prettierrc": { plugins: [TRIVAGO, OURS] },
    "a.js": 'import b from "b";\nimport a from "a";\nbreak a {\n  try b( )\n}\n',
  };
  const project = createProject(files, { host: hosts.oldest, tools: ["prettier", TRIVAGO] });
  const run = (...flags) => outputOf(project.node(["node_modules/prettier/bin/prettier.cjs", "a.js", ...flags]));
  expect(await run()).toBe('import a from "a";\nimport b from "b";\n\nbreak if a {\n  try b();\n}\n');
  expect(await run("--range-start=54", "--range-end=56")).toBe(files["a.js"].replace("b( )", "b();"));
});

test("the Prettier that runs is used, and not another that the plugin could import", async () => {
  const files = { "plain.js": "// note\nconst  a = b ? c : d ? e : f\n", "a.js": "// note\nbreak a { try b( ) }\n" };
  const project = createProject(files, { tools: ["prettier"] });
  alter(project, "prettier", /\bexport ?\{/g, 'throw new Error("the other copy"); export {');
  const running = join(hosts.oldest, "node_modules/prettier/bin/prettier.cjs");
  const format = (...args) => outputOf(project.node([running, ...args]));
  expect(await format("--plugin", OURS, "plain.js")).toBe(await format("plain.js"));
  expect(await format("--plugin", OURS, "a.js")).toBe("// note\nbreak if a {\n  try b();\n}\n");
});

test("another plugin's printer prints the code in and around a form", async () => {
  const { estree } = (await import("prettier/plugins/estree")).printers;
  const print = (path, ...rest) => (path.node.name === "old" ? "young" : estree.print(path, ...rest));
  const plugins = [{ printers: { estree: { ...estree, print } } }, OURS];
  expect(await prettier.format("old; break a { try old }", { parser: "babel", plugins })).toBe(
    "young;\nbreak if a {\n  try young;\n}\n",
  );
});

test("after a plugin that reorders the tree, a selection is not replaced by other code", async () => {
  const { parsers } = await import("prettier/plugins/babel");
  async function parse(text, options) {
    const file = await parsers.babel.parse(text, options);
    file.program.body[0].body.body.sort((a, b) => a.key.name.localeCompare(b.key.name));
    return file;
  }
  const source = "class A {\n  z() { last( ) }\n  a() { first( ) }\n}\nbreak a { try; }\n";
  const plugins = [{ parsers: { babel: { ...parsers.babel, parse } } }, OURS];
  const result = await prettier.format(source, { parser: "babel", plugins, rangeStart: 18, rangeEnd: 22 });
  expect(result).toMatch(/z\(\) \{\s+last\(\)/);
  expect(result).toMatch(/a\(\) \{\s+first\(/);
});

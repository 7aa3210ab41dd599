// Plants a fault in the packed ejector, and sees whether its verifier notices.
import { compile } from "babel-plugin-break-if/compile";
import { expect, test } from "vitest";
import { alter } from "../../support/alter.js";
import { breakIf } from "../../support/cli.js";
import { outputOf } from "../../support/commands.js";
import { createProject } from "../../support/project.js";

const OURS = "babel-plugin-break-if";

/** No fault touches this block, so it must become a plain guard. */
const BYSTANDER =
  "function bystander(stop) {\n  break if stop {\n    try stop = 1;\n  } on break {\n    throw 0;\n  }\n}\n";

const inFunction = (body) => `function f(stop) {\n${body}\n}\nlog(f(false), f(true));\n`;

/** Each has the code to replace in the ejector, its replacement, and a program that then goes wrong. */
const MENDED_BY_A_LABEL = {
  "drops a jump that is still reached": [
    "jumps.delete(node)",
    "{}",
    inFunction("own: break if stop { try log(1); if (!stop) break own; return 1; } return 2;"),
  ],
  "joins a guard to the next statement": [
    "source.text.slice(contentEnd, brace)",
    '""',
    inFunction("log(0)\nlog(0)\nbreak if stop {\n  try log(1)\n} on break { return } log(2)"),
  ],
  "leaves by the wrong jump": [
    'node: { type: "ContinueStatement" }',
    'node: { type: "BreakStatement" }',
    inFunction("for (const n of [1, 2]) { break if stop { try log(n); log(3); } }"),
  ],
  "copies a handler to where its names are hidden": [
    'declared.has(name) || name === "eval"',
    "false",
    inFunction("const n = 1; break if stop { try const n = 2; } on break { return n; }"),
  ],
  "lets a name out of its block": [
    "isInOtherStatement(name) ||",
    "",
    `const n = 1;\n${inFunction("break if stop { try const n = 2; } on break { return; } return n;")}`,
  ],
  "outdents a template": [
    "|| isInside(literals, lineStart - 1)",
    "",
    inFunction("break if stop {\n  try log(`a\n  b`);\n}"),
  ],
  "declares a parameter of CommonJS": [
    "COMMONJS_PARAMETERS.has(name)",
    "false",
    "break if false { try const module = 1; log(module); } on break { throw 0; }",
  ],
  "returns from the top level of a module": [
    'node.type === "BlockStatement" ? [{',
    "true ? [{",
    "break if true { try log(1); log(2); }",
    "a.mjs",
  ],
};

const NOT_MENDED = {
  "writes a name that is none": [
    "toLowerCase())}Result`",
    "toLowerCase())} Result`",
    inFunction("break if try.result { try log(1); }"),
  ],
  "leaves `try.result` in a copy": [
    "if (results.length === 0) return pieces;",
    "return pieces;",
    inFunction("break if try.result { try log(1); }"),
  ],
  "hides a guard in a comment": [
    'const separator = isInline ? " " : line(indent);',
    'const separator = " ";',
    inFunction("break if stop {\n  try log(1); // why\n  log(2);\n}"),
  ],
  "turns a condition round": [
    '"if (",\n\t\t\t...test,\n\t\t\t") "',
    '"if (!", ...test, ") "',
    inFunction("break if stop { try log(1); log(2); }"),
  ],
};

async function plant([from, to, program, name = "a.cjs"]) {
  const source = `const { log } = console;\n${BYSTANDER}${program}`;
  const files = { [name]: source, "b.cjs": BYSTANDER, [`compiled-${name}`]: compile(source).code };
  const [project, unverified] = [createProject(files), createProject(files)];
  for (const one of [project, unverified]) alter(one, OURS, from, to);
  const expected = await outputOf(project.node([`compiled-${name}`]));

  // Without the verifier, the fault does change the program.
  alter(unverified, OURS, "faults.length === 0", "true");
  await outputOf(breakIf(unverified, ["compile", name, "--write"]));
  expect(await unverified.node([name])).not.toMatchObject({ status: 0, stdout: expected });

  const result = await breakIf(project, ["compile", name, "b.cjs", "--write"]);
  return { project, name, source, expected, result };
}

test.each(Object.entries(MENDED_BY_A_LABEL))("if the ejector %s, that block keeps its label", async (_what, fault) => {
  const { project, name, expected, result } = await plant(fault);
  expect(result).toMatchObject({ status: 0, stderr: "" });
  expect(await outputOf(project.node([name]))).toBe(expected);
  expect(project.read(name)).toContain("steps: {");
  expect(project.read(name)).toContain("function bystander(stop) {\n  stop = 1;\n  if (stop) throw 0;");
});

test.each(Object.entries(NOT_MENDED))(
  "if the ejector %s, the file is named and none is written",
  async (_what, fault) => {
    const { project, name, source, result } = await plant(fault);
    expect(result.status).toBe(1);
    expect(result.stderr).toMatch(/^a\.cjs: Ejecting would change the code.*\(\d+:\d+\)[^]*No file was changed/);
    expect([project.read(name), project.read("b.cjs")]).toEqual([source, BYSTANDER]);
  },
);

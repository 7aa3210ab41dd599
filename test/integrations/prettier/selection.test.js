import { compile } from "babel-plugin-break-if/compile";
import fc from "fast-check";
import prettier from "prettier";
import { expect, test } from "vitest";
import { traceOfCode, traceOfTree } from "../../support/random/interpret.js";
import { print } from "../../support/random/print.js";
import { programs } from "../../support/random/programs.js";
import { settings } from "../../support/random/settings.js";

const base = { parser: "babel", plugins: ["babel-plugin-break-if/prettier"] };
const runs = { ...settings, numRuns: Math.ceil(settings.numRuns / 5) };
const selections = fc.record({ at: fc.nat(999), length: fc.oneof(fc.nat(8), fc.nat(200)), semi: fc.boolean() });

function formatPart(text, { at, length, semi }) {
  const rangeStart = Math.floor((text.length * at) / 1000);
  return prettier.format(text, { ...base, semi, rangeStart, rangeEnd: rangeStart + length + 1 });
}

/** Formats what stands between « and ». */
function formatMarked(template, options) {
  const range = { rangeStart: template.indexOf("«"), rangeEnd: template.indexOf("»") - 1 };
  return prettier.format(template.replace(/[«»]/g, ""), { ...base, ...range, ...options });
}

test("no selection changes what a random program does", async () => {
  const property = fc.asyncProperty(programs, selections, async (program, selection) => {
    const source = print(program);
    // In a file without the syntax, the result is Prettier's own.
    fc.pre(compile(source).code !== source);
    const result = await formatPart(source, selection);
    expect(await traceOfCode(compile(result).code, program.tape), result).toEqual(traceOfTree(program));
  });
  await fc.assert(property, runs);
});

test("a selection of a formatted random program comes back unchanged", async () => {
  const property = fc.asyncProperty(programs, selections, async (program, selection) => {
    const formatted = await prettier.format(print(program), { ...base, semi: selection.semi });
    fc.pre(compile(formatted).code !== formatted);
    expect(await formatPart(formatted, selection)).toBe(formatted);
  });
  await fc.assert(property, runs);
});

test.each([
  ["a( );\nbreak a {\n  try «b( )»\n  try c( )\n}\n", {}, "a( );\nbreak a {\n  try b();\n  try c( )\n}\n"],
  ["«a( )»\nbreak a {try b( )}", {}, "a();\nbreak a {try b( )}"],
  ["a( )\n«break» a {try b( )}\nc( )", {}, "a( )\nbreak if a {\n  try b();\n}\nc( )"],
  ["if (a) {b( )} «repeat» {c( )}", {}, "if (a) {\n  b();\n} repeat {\n  c();\n}"],
  ["break a {try b( )} on break {\n  «c( try . result )»\n}", {}, "break a {try b( )} on break {\n  c(try.result);\n}"],
  ["break a {\n  try [b] = «c( )»\n}", { semi: false }, "break a {\n  try [b] = c()\n}"],
  ["break a {\n  «try b( );»\n  [c] = d;\n}", { semi: false }, "break a {\n  try b()\n  ;[c] = d\n}"],
  ["break a {\n      «try if(b){c(`\n x`)}»\n}", {}, "break a {\n      try if (b) {\n        c(`\n x`);\n      }\n}"],
  [
    "break a {\r\n  «try if(b){c}»\r\n}\r\n",
    { endOfLine: "auto" },
    "break a {\r\n  try if (b) {\r\n    c;\r\n  }\r\n}\r\n",
  ],
])("%j with %j", async (template, options, expected) => {
  expect(await formatMarked(template, options)).toBe(expected);
});

test("a new pragma does not turn the file into a selection", async () => {
  expect(await prettier.format("break a {try b( )}\nc( )", { ...base, insertPragma: true })).toBe(
    "/** @format */\n\nbreak if a {\n  try b();\n}\nc();\n",
  );
});

test.each([{}, { rangeStart: 9, rangeEnd: 16 }])("the cursor stays at its word, with %j", async (range) => {
  const source = "break a {try b(   );try word( )}";
  const options = { ...base, ...range, cursorOffset: source.indexOf("ord") };
  const { formatted, cursorOffset } = await prettier.formatWithCursor(source, options);
  expect(formatted.slice(cursorOffset)).toMatch(/^ord/);
});

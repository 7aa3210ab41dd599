import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "babel-plugin-break-if/compile";
import fc from "fast-check";
import prettier from "prettier";
import { describe, expect, test } from "vitest";
import { outputOf } from "../../support/commands.js";
import { traceOfCode, traceOfTree } from "../../support/random/interpret.js";
import { print } from "../../support/random/print.js";
import { programs } from "../../support/random/programs.js";
import { settings } from "../../support/random/settings.js";
import { commentedSources } from "../../support/comments.js";
import { snippet } from "../../support/docs.js";
import { emitters } from "../../support/emitters.js";
import { conformanceCases, fixturesWith } from "../../support/fixtures.js";
import { hosts, root } from "../../support/hosts.js";
import { createProject } from "../../support/project.js";
import { asWindowsFile, execute, logsOf } from "../../support/run.js";

const plugins = ["babel-plugin-break-if/prettier"];

async function format(source, options) {
  const once = await prettier.format(source, { filepath: "a.js", plugins, ...options });
  expect(await prettier.format(once, { filepath: "a.js", plugins, ...options }), "a second pass").toBe(once);
  return once;
}

const long = (name) => `${name}${"_".repeat(30)}`;
const [A, B, C] = ["a", "b", "c"].map(long);

const commentedHandlers = [
  "break if /* c0 */ try /* c1 */ . /* c2 */ result /* c3 */ { try a() } /* c4 */ on /* c5 */ break /* c6 */ { /* c7 */ } /* c8 */",
  "break if try // c0\n. // c1\nresult // c2\n{ try a() } // c3\n// c4\non break // c5\n// c6\n{ // c7\n} // c8",
  "break a < try /* c0 */; try // c1\n; try\n/* c2 */; /* c3 */ > /* c4 */ on break {}",
  "break try.result { try a() } on break { try\n// c0\n.\n// c1\nresult\n// c2\n.b() }",
];

describe.each(["babel", "babel-ts", "typescript", "flow"])("the %s parser", (parser) => {
  test.each([
    ["break(a){try b();try   const c=1}", "break if a {\n  try b();\n  try const c = 1;\n}"],
    ["break if a<try b();try({c}=d)>", "break if a {\n  try b();\n  try ({ c } = d);\n}"],
    [`break if ${A}||${B}||${C}{try b()}`, `break if (\n  ${A} ||\n  ${B} ||\n  ${C}\n) {\n  try b();\n}`],
    [
      "break a {\nb()\nstep: c(); d()\n\n\nstep:step: e() }",
      "break if a {\n  b();\n  step:\n    c();\n    d();\n\n  step:\n  step:\n    e();\n}",
    ],
    [
      "if(a){b()}\nrepeat{c()}else if(d){}repeat{}",
      "if (a) {\n  b();\n} repeat {\n  c();\n} else if (d) {\n} repeat {\n}",
    ],
    ["for(;;){continue >\nif(a)continue>}", "for (;;) {\n  continue>;\n  if (a) continue>;\n}"],
    [
      "break if a{if(b)try c();else try d();try;l:try try{}finally{}}",
      "break if a {\n  if (b) try c();\n  else try d();\n  try;\n  l: try try {\n  } finally {\n  }\n}",
    ],
    ["function*f(){break if(yield){step:;}}", "function* f() {\n  break if (yield) {\n    step:\n      ;\n  }\n}"],
    [
      "break if a {\n// one\ntry b() // two\n\n/* three */ try c()\nstep: // four\nd()\n// five\nstep:\ne()}",
      "break if a {\n  // one\n  try b(); // two\n\n  /* three */ try c();\n  step: // four\n    d();\n  // five\n  step:\n    e();\n}",
    ],
    [
      "// prettier-ignore\nbreak  a<try  b( )>\nbreak a{\n// prettier-ignore\ntry  c( 1,2 );\ntry  d( )}",
      "// prettier-ignore\nbreak  a<try  b( )>\nbreak if a {\n  // prettier-ignore\n  try  c( 1,2 );\n  try d();\n}",
    ],
    ["break a{try b()}\non   break\n{c()}", "break if a {\n  try b();\n} on break {\n  c();\n}"],
    ["break a<try b()>on break{}", "break if a {\n  try b();\n} on break {\n}"],
    ["break a{step:b()}on break{c()}", "break if a {\n  step:\n    b();\n} on break {\n  c();\n}"],
    [
      "if(a)break b{try c()}on break{d()}else break e{try;}on break{f()}",
      "if (a)\n  break if b {\n    try c();\n  } on break {\n    d();\n  }\nelse\n  break if e {\n    try;\n  } on break {\n    f();\n  }",
    ],
    [
      "break a{try break b{try c()}on break{try d()}}",
      "break if a {\n  try break if b {\n    try c();\n  } on break {\n    try d();\n  }\n}",
    ],
    ["break a<(try . result){try .5}", "break if a < try.result {\n  try 0.5;\n}"],
    ["break a{try b()}\non\nbreak c{try d()}", "break if a {\n  try b();\n}\non;\nbreak if c {\n  try d();\n}"],
    [
      "// prettier-ignore\nbreak  a{try  b( )}  on break{c( )}\nd( )",
      "// prettier-ignore\nbreak  a{try  b( )}  on break{c( )}\nd();",
    ],
    ["break a{;;step:b();;}", "break if a {\n  ;\n  step:\n    b();\n}"],
    ["break a{step:l:try b();;step:try;;}", "break if a {\n  step:\n    l: try b();\n  step:\n    try;\n}"],
    ["break if a{b( )}", "break if a {\n  b();\n}"],
  ])("%j", async (source, expected) => {
    expect(await format(source, { parser })).toBe(`${expected}\n`);
  });

  test("semi: false", async () => {
    const source = "for (;;) break if a { b(); try [c] = d; [e] = f; continue>; (g || h)(); step: [i] = j; }";
    expect(await format(source, { parser, semi: false })).toBe(
      "for (;;)\n  break if a {\n    b()\n    try [c] = d\n    ;[e] = f\n    continue>\n    ;(g || h)()\n    step:\n      ;[i] = j\n  }\n",
    );
  });

  test.each([" ", "\n\n", " /* c */ ", " // c\n", "\n// c\n", "\n/* c */\n"])(
    "`on break` sits like `else` after %j",
    async (gap) => {
      const plain = await format(`if (a) { b() }${gap}else { c() }`, { parser });
      expect(await format(`break if a { try b() }${gap}on break { c() }`, { parser })).toBe(
        plain.replace("if (a)", "break if a").replace("b()", "try b()").replace("else", "on break"),
      );
    },
  );

  // The two are equally wide.
  test.each([true, false])("`try.result` is laid out like `new.target`, with semi: %s", async (semi) => {
    const body = `a(); new.target.b(); [new.target.c] = d; (new.target).e?.f; new (new.target.g)(...new.target);
      new.target.errors.filter((one) => one.isFatal).map((one) => one.text).join();
      const { message } = new.target.error.cause ?? h(new.target, \`\${new.target.code}\`); throw new.target`;
    const inside = (text) => text.slice(text.indexOf("  a()"));
    for (let printWidth = 20; printWidth <= 80; printWidth += 3) {
      const options = { parser, semi, printWidth };
      const ours = await format(
        `break z { try y } on break { ${body.replaceAll("new.target", "try.result")} }`,
        options,
      );
      const plain = await format(`function z() { ${body} }`, options);
      expect(inside(ours)).toBe(inside(plain).replaceAll("new.target", "try.result"));
    }
  });

  test.each([...commentedSources, ...commentedHandlers])("keeps each comment: %j", async (source) => {
    const formatted = await format(source, { parser });
    expect(formatted.match(/\bc\d+/g).sort()).toEqual(source.match(/\bc\d+/g).sort());
    const bare = (text) => prettier.format(text.replace(/\/\* c\d+ \*\/|\/\/ c\d+/g, ""), { parser, plugins });
    expect((await bare(formatted)).replace(/\s/g, "")).toBe((await bare(source)).replace(/\s/g, ""));
  });
});

test.each(conformanceCases.filter(({ outcome }) => outcome.startsWith("logs")))(
  "$name",
  async ({ name, source, outcome }) => {
    for (const text of [source, asWindowsFile(source)]) {
      const { code } = emitters[0].build(await format(text, { filepath: name }), name);
      expect(`logs: ${(await logsOf(code)).map(String).join(" ")}`).toBe(outcome);
    }
  },
);

test.each(fixturesWith("exec.js"))("$name", async ({ source }) =>
  execute(compile(await format(source)).code, { expect }),
);

test("random programs survive formatting", async () => {
  await fc.assert(
    fc.asyncProperty(programs, fc.boolean(), async (program, semi) => {
      const formatted = await format(print(program), { semi });
      expect(await traceOfCode(compile(formatted).code, program.tape), formatted).toEqual(traceOfTree(program));
    }),
    { ...settings, numRuns: Math.ceil(settings.numRuns / 3) },
  );
});

test.each(["node_modules/eslint/lib/linter/linter.js", "src/syntax/continue-here.ts", "docs/errors.md"])(
  "%s is formatted as without the plugin",
  async (filepath) => {
    const source = readFileSync(join(root, filepath), "utf8").replaceAll("```js", "```text");
    expect(await format(source, { filepath, printWidth: 70 })).toBe(
      await prettier.format(source, { filepath, printWidth: 70 }),
    );
  },
);

test("a syntax error is reported in place", async () => {
  await expect(format("break if a {\n  const b = try c();\n}")).rejects.toThrow(/marks a whole statement.*\(2:13\)/);
  await expect(format("break if a {\n  try b(;\n}")).rejects.toThrow("(2:9)");
});

test.each([
  ["3.0", hosts.oldest],
  ["3.10", hosts.main],
])("the documented config works from the command line of Prettier %s", async (_version, host) => {
  const files = {
    ".prettierrc": snippet("docs/prettier.md", "Prettier", ".prettierrc"),
    "a.tsx":
      "for(;;)break a {try c<D>(<b/>) // note\nstep:if(a){continue>}repeat{e()}try;}// why\non break{break try.result{try f()}}",
  };
  const project = createProject(files, { host, tools: ["prettier"] });
  expect(await outputOf(project.node(["node_modules/prettier/bin/prettier.cjs", "a.tsx"]))).toBe(`for (;;)
  break if a {
    try c<D>(<b />); // note
    step:
      if (a) {
        continue>;
      } repeat {
        e();
      }
      try;
  } // why
  on break {
    break if try.result {
      try f();
    }
  }
`);
});

import { describe, expect, test } from "vitest";
import { ES5 } from "../support/emitters.js";
import { conformanceCases } from "../support/fixtures.js";
import { babel7, babel8, requireFrom, root } from "../support/hosts.js";
import { errorFrom, execute, logsOf } from "../support/run.js";

const BLOCK = "break if err { try run(); }";
const CHECK = "if (err) break _breakIf;";
const ALL_FORMS = `${BLOCK} break err { step: a(); } if (a) {} repeat {} else b();
  while (1 < n) continue>; for (const a of b) continue>; for await (const a of b) continue>; for (a in b) continue>;`;

function typesIn(node, found = new Set()) {
  if (typeof node?.type === "string") found.add(node.type);
  if (typeof node === "object" && node) for (const child of Object.values(node)) typesIn(child, found);
  return found;
}

describe.each([babel7, babel8])("$name", (babel) => {
  test("an unknown option is named", () => {
    expect(() => babel.transform("", { plugins: [["break-if", { loose: true }]] })).toThrow('unknown option "loose"');
  });

  test("an import used only in a condition or a marked statement survives preset-typescript", () => {
    const source = `import { failed } from "a"; import { run } from "b"; import { unused } from "c";
      break if failed() { try run(); }`;
    const presets = [["@babel/preset-typescript", { onlyRemoveTypeImports: false }]];
    const { code } = babel.transform(source, { filename: "a.ts", presets });
    expect(code.match(/from "."/g)).toEqual(['from "a"', 'from "b"']);
  });

  test.each([
    ["decorators", `@sealed class A { @log m() { ${BLOCK} } }`, { parserOpts: { plugins: ["decorators"] } }],
    [
      "a parameter decorator",
      `class A { m(@d(() => { ${BLOCK} }) a) {} }`,
      { parserOpts: { plugins: ["decorators-legacy"] } },
    ],
    ["Flow", `const f = <T>(a: ?T): {| a: T |} => { ${BLOCK} };`, { presets: ["@babel/preset-flow"] }],
    ["JSX", `<a b={() => { ${BLOCK} }} />;`, { presets: ["@babel/preset-react"] }],
    ["import attributes", `import a from "a" with { type: "json" }; ${BLOCK}`, {}],
    ["a script", `with (a) { ${BLOCK} }`, { sourceType: "unambiguous" }],
    [
      "parenthesized expressions",
      "break if (err) { try run(); }",
      { parserOpts: { createParenthesizedExpressions: true } },
    ],
  ])("parses %s beside the syntax", (_name, source, options) => {
    expect(babel.transform(source, options).code).toContain(CHECK);
  });

  test("a sloppy for-in keeps its initializer", () => {
    const { code } = babel.transform("for (var key = 'first' in {}) continue>; return key;", {
      sourceType: "script",
      parserOpts: { allowReturnOutsideFunction: true },
    });
    expect(new Function(code)()).toBe("first");
  });

  test("estree and tokens are passed on", () => {
    const ast = babel.parse(`class A { async m() { ${ALL_FORMS} break 1 { try a(); } } }`, {
      parserOpts: { plugins: ["estree"], tokens: true },
    });
    expect([...typesIn(ast.program)].filter((type) => type.includes("Literal"))).toEqual(["Literal"]);
    expect(typesIn(ast.program)).not.toContain("BreakIfStatement");
    expect(ast.tokens[0].value).toBe("class");
  });

  test("errorRecovery collects the errors and still lowers", () => {
    const ast = babel.parse("break if a { b(); }\ntry c();\ncontinue>\nlet d = try e();", {
      parserOpts: { errorRecovery: true },
    });
    expect(ast.errors.map(({ reasonCode, loc }) => `${loc.line} ${reasonCode}`).sort()).toEqual([
      "1 NoCheckpoint",
      "2 TryOutsideBreakIf",
      "3 ContinueHereOutsideLoop",
      "4 TryInExpression",
    ]);
    expect(ast.program.body.map(({ type }) => type)).toEqual([
      "BlockStatement",
      "ExpressionStatement",
      "EmptyStatement",
      "VariableDeclaration",
    ]);
  });

  test("errors respect startLine and startColumn", () => {
    const parserOpts = { startLine: 10, startColumn: 4, startIndex: 100 };
    expect(errorFrom(() => babel.parse("  break if a {}", { parserOpts })).loc).toEqual({
      line: 10,
      column: 6,
      index: 102,
    });
  });

  test("a second parserOverride handles the files without our syntax", () => {
    const other = () => ({
      parserOverride: (source, options, parse) =>
        source.includes("¤") ? parse(source.replace("¤", "1"), options) : undefined,
    });
    const transform = (source) => babel.transform(source, { plugins: ["break-if", other] }).code;
    expect(transform("¤;")).toBe("1;");
    expect(transform("`continue>`; ¤;")).toContain("1;");
    expect(transform(BLOCK)).toContain(CHECK);
  });

  test("the output has only nodes that either copy of @babel/types knows, and shares none", () => {
    const { program } = babel.parse(ALL_FORMS);
    for (const { core } of [babel7, babel8]) {
      expect([...typesIn(program)].filter((type) => !core.types.VISITOR_KEYS[type])).toEqual([]);
      expect(core.types.VISITOR_KEYS).not.toHaveProperty("BreakIfStatement");
    }
    const nodes = [];
    babel.core.types.traverseFast(program, (node) => void nodes.push(node));
    expect(new Set(nodes).size).toBe(nodes.length);
  });

  test("jump targets survive ES5", async () => {
    const source = `
      async function* run(stop) {
        outer: for (const row of [[1, 2, 3, 4], [5, 6], [7, 8]]) {
          for await (let n of row) {
            const read = () => n;
            break if stop(n) {
              switch (n) {
                case 1: continue>; try yield read(); break;
                case 3: continue outer;
                default: try await log(read());
              }
              try yield "end";
            }
          }
          continue>
          log(row[0]);
        }
        rows: for await (const row of [1, 2, 3]) for (;;) { if (row === 1) continue rows; break; }
        again: for await (const row of [1, 2, 3, 4]) { continue>; for (;;) { log(row); continue again; } }
      }
      for await (const value of run((n) => n === 5)) log(value);`;
    const expected = [2, "end", 5, 6, "end", 7, 2, 4];
    expect(await logsOf(babel.transform(source).code)).toEqual(expected);
    expect(await logsOf(babel.transform(source, { presets: [ES5] }).code)).toEqual(expected);
  });
});

describe("plugins that work in Program.enter", () => {
  const component = `function Status({ job }) {
    let label = "idle";
    break if job.failed { try label = describe(job); try label = label + "!"; }
    return <p>{label}</p>;
  }`;

  test.each([
    ["istanbul", "cov_"],
    ["react-compiler", "react/compiler-runtime"],
  ])("%s gives the same result before or after ours", (plugin, trace) => {
    const options = { filename: "status.js", parserOpts: { plugins: ["jsx"] } };
    const before = babel7.transform(component, { ...options, plugins: [plugin, "break-if"] }).code;
    expect(before).toContain(trace);
    expect(babel7.transform(component, { ...options, plugins: ["break-if", plugin] }).code).toBe(before);
  });

  test("istanbul sees one branch at each marker, and honours `ignore next`", async () => {
    const source = [
      "break if false {",
      "  try log(1);",
      "  /* istanbul ignore next */",
      "  try log(2);",
      "}",
      "for (const n of [1]) try { continue> } finally {}",
    ].join("\n");
    const plugins = ["break-if", ["istanbul", { coverageGlobalScope: "scope", coverageGlobalScopeFunc: false }]];
    const scope = {};
    await execute(babel7.transform(source, { filename: "covered.js", plugins }).code, { scope, log() {} });
    const [{ branchMap, statementMap }] = Object.values(scope.__coverage__);
    const starts = (entries) =>
      Object.values(entries).map((entry) => Object.values((entry.loc ?? entry).start).join(":"));
    expect(starts(branchMap)).toEqual(["2:2", "4:2", "6:27"]);
    expect(starts(statementMap)).toContain("2:6");
    expect(starts(statementMap)).not.toContain("4:6");
  });
});

describe.each([
  ["terser", (code) => requireFrom(root)("terser").minify_sync(code, { module: true }).code],
  ["esbuild", (code) => requireFrom(root)("esbuild").transformSync(code, { minify: true }).code],
])("after %s", (_name, minify) => {
  const cases = conformanceCases.filter(({ name, outcome }) => name.endsWith(".js") && outcome.startsWith("logs"));
  test.each(cases)("$name", async ({ source, outcome }) => {
    const logs = await logsOf(minify(babel7.transform(source).code));
    expect(`logs: ${logs.map(String).join(" ")}`).toBe(outcome);
  });
});

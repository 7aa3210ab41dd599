import { describe, expect, test } from "vitest";
import { outputOf, run } from "../support/commands.js";
import { root } from "../support/hosts.js";

const checkpoints = `" {" + "try a();".repeat(10000) + "}"`;
const INPUTS = {
  "50,000 nested blocks": `"break if a { try a();".repeat(50000) + "}".repeat(50000)`,
  "50,000 nested angle blocks": `"break if a < try ".repeat(50000) + "a()" + "\\n>".repeat(50000)`,
  "50,000 nested chains": `"if (a) {".repeat(50000) + "} repeat {}".repeat(50000)`,
  "50,000 blocks nested in conditions": `"break if (() => {".repeat(50000) + "}) { try a(); }".repeat(50000)`,
  "50,000 nested handlers": `"break if a { try a(); } on break {".repeat(50000) + "}".repeat(50000)`,
  "50,000 nested handlers with results": `"break if try.result < try a() > on break { try.result;".repeat(50000) + "}".repeat(50000)`,
  "50,000 nested blocks with handlers": `"break if a { try a();".repeat(50000) + "} on break {}".repeat(50000)`,
  "a 1 MB condition of results": `"break if f(" + "try.result,".repeat(2 ** 20 / 11) + ")" + ${checkpoints} + " on break { try.result; }"`,
  "a 1 MB loop test of results in a handler": `"break if a { try a(); } on break { while (f(" + "try.result,".repeat(2 ** 20 / 11) + ")) {" + "continue>;".repeat(10000) + "} }"`,
  "a 1 MB string in a condition": `"break if a === '" + "x".repeat(2 ** 20) + "'" + ${checkpoints}`,
  "a 1 MB chain of operators": `"break if a" + " || a".repeat(2 ** 20 / 5) + ${checkpoints}`,
  "a 1 MB list of arguments": `"break if f(" + "a,".repeat(2 ** 19) + ")" + ${checkpoints}`,
  "a 1 MB loop test": `"while (f(" + "a,".repeat(2 ** 19) + ")) {" + "continue>;".repeat(10000) + "}"`,
  "a 1 MB repeated test": `"if (f(" + "a,".repeat(2 ** 19) + ")) {}" + " repeat {}".repeat(10000)`,
};

describe.each([
  ["Babel", `require("@babel/core").transformSync(source, { plugins: ["break-if"], configFile: false })`],
  ["compile()", `require("babel-plugin-break-if/compile").compile(source)`],
])("%s, with a 512 MB heap", (_name, call) => {
  test.each(Object.entries(INPUTS))("%s", async (_input, expression) => {
    const script = `const source = ${expression}; try { ${call} } catch (error) { console.log(error.reasonCode, error.loc.line > 0); }`;
    const running = run(process.execPath, ["--max-old-space-size=512", "--eval", script], { cwd: root });
    expect(await outputOf(running)).toBe("LimitExceeded true\n");
  });
});

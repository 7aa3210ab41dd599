// Real breakpoints in V8, set as Chrome's debugger sets them: wherever the leftmost mapped place of the line leads.
import { Session } from "node:inspector";
import { runInThisContext } from "node:vm";
import { allGeneratedPositionsFor, LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { transformSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { inlineMapComment, lower } from "../../src/text/index.ts";
import { emitters, es5Emitters, throughBabel } from "../support/emitters.js";
import { babel7, oldestBabel } from "../support/hosts.js";
import { asWindowsFile } from "../support/run.js";

/** What `/register` and a bundler do with TypeScript. */
const behindEsbuild = (style, minifyWhitespace = false) => ({
  name: `the ${style} style behind esbuild${minifyWhitespace ? ", compact as in tsx" : ""}`,
  build(source) {
    const lowered = lower(source, "input.js", style);
    const text = `${lowered.code}\n${inlineMapComment(lowered.sourceMap("input.js", "forNextCompiler"))}`;
    return transformSync(text, { sourcemap: true, sourcefile: "input.js", minifyWhitespace });
  },
});

// One session for all, since enabling the debugger lists every script that the process has loaded.
const session = new Session();
beforeAll(() => {
  session.connect();
  session.post("Debugger.enable");
});
afterAll(() => session.disconnect());

let scripts = 0;

/** For each stop: the calls of `run` so far. */
function stopsAt(line, { code, map }) {
  const tracer = new TraceMap(map);
  const places = allGeneratedPositionsFor(tracer, {
    source: tracer.sources[0],
    line,
    column: 0,
    bias: LEAST_UPPER_BOUND,
  });
  const [url, stops] = [`script${scripts++}.js`, []];
  let calls = "";
  session.on("Debugger.paused", () => (stops.push(calls), session.post("Debugger.resume")));
  for (const { line, column } of places) {
    session.post("Debugger.setBreakpointByUrl", { url, lineNumber: line - 1, columnNumber: column }, () => {});
  }
  try {
    const options = { filename: url, lineOffset: -1 };
    runInThisContext(`(run) => {\n${code}\n}`, options)((name, value) => ((calls += name), value));
  } finally {
    session.removeAllListeners("Debugger.paused");
  }
  return stops;
}

const block = (condition, step) => `var err, job = { run: run };
break if ${condition} {
  try run("a", 0);
  ${step}
  try run("c", 0);
} on break {
  run("H", ${condition.includes("try.result") && "try.result"});
}`;

const WITH_A_VALUE = [
  'try run("b", 0);',
  'try job.run("b", 0);',
  'try err = run("b", 0);',
  'try const b = run("b", 0);',
  'try const { length } = run("b", "");',
  'try (err = run("b", 0));',
  'try (run("b", 0));',
  'try void run("b");',
  'inner: try run("b", 0);',
];
const OTHERS = ['try if (run("b")) {}', 'try for (run("b"); false; );', 'step: run("b");'];
const STEPS = [
  ...WITH_A_VALUE.map((step) => ["try.result", step]),
  ...[...WITH_A_VALUE, ...OTHERS].map((step) => ["err", step]),
];

const direct = [...emitters, ...es5Emitters, throughBabel(oldestBabel)];

describe.each([...direct, behindEsbuild("debuggable"), behindEsbuild("run"), behindEsbuild("run", true)])(
  "$name",
  ({ build }) => {
    test.each(STEPS)("break if %s: a breakpoint on %s stops before the step", (condition, step) => {
      for (const source of [block(condition, step), asWindowsFile(block(condition, step))]) {
        expect(stopsAt(4, build(source))[0]).toBe("a");
      }
    });

    test("a breakpoint in the handler stops only on failure", () => {
      expect(stopsAt(7, build(block("try.result", 'try run("b", 0);')))).toEqual([]);
      expect(stopsAt(7, build(block("try.result", 'try run("b", 1);')))).toEqual(["ab"]);
    });

    test("a step keeps its own place", () => {
      const { code, map } = build(block("err", 'try run("b");'));
      const lines = code.split("\n");
      const line = lines.findIndex((text) => text.includes('run("b")'));
      const origin = originalPositionFor(new TraceMap(map), {
        line: line + 1,
        column: lines[line].indexOf('run("b")'),
      });
      expect(origin).toMatchObject({ line: 4, column: 6 });
    });
  },
);

describe.each([...direct, behindEsbuild("debuggable")])("$name", ({ build }) => {
  test.each(["err", "!!try.result", "job.done || try.result", 'job.run("")'])(
    "a breakpoint on %s stops at each check",
    (condition) => {
      expect(stopsAt(2, build(block(condition, 'try run("b", 0);')))).toEqual(["a", "ab", "abc"]);
    },
  );
});

test("another plugin may still generate the code", () => {
  const other = () => ({ generatorOverride: () => ({ code: "theirs" }) });
  expect(babel7.transform(block("err", ""), { plugins: ["break-if", other], sourceMaps: true }).code).toBe("theirs");
});

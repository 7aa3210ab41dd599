import { compile } from "babel-plugin-break-if/compile";
import fc from "fast-check";
import { expect, test } from "vitest";
import { breakIf } from "../../support/cli.js";
import { outputOf } from "../../support/commands.js";
import { linterOf } from "../../support/lint.js";
import { createProject } from "../../support/project.js";
import { guardedFunctions } from "../../support/random/guards.js";
import { RESULT_TYPES, resultFunctions } from "../../support/random/results.js";
import { settings } from "../../support/random/settings.js";
import { compiles, runnable, tapes, traceOf } from "../../support/random/trace.js";
import { ejectedTreeOf } from "../../support/round-trip.js";

const { fix } = linterOf("prefer-break-if");
const fixed = (source) => fix(source, { options: [{ minChecks: 2 }], languageOptions: { sourceType: "script" } });
const commentsIn = (source) => (source.match(/\/\/ comment \d+/g) ?? []).sort();

test("fixed guards do the same, keep their comments, are then left alone, and eject to what they were", async () => {
  const outputs = [];
  await fc.assert(
    fc.asyncProperty(guardedFunctions.filter(compiles), tapes, async (source, tapes) => {
      const { output, messages } = fixed(source);
      expect(
        messages.filter(({ fatal, fix }) => fatal || fix),
        output,
      ).toEqual([]);
      if (output === source) return;
      outputs.push(output);
      expect(commentsIn(output), output).toEqual(commentsIn(source));
      expect(ejectedTreeOf(output, "a.js"), output).toBe(ejectedTreeOf(source, "a.js"));
      const [before, after] = [source, output].map((text) => runnable(compile(text).code));
      for (const one of tapes) expect(await traceOf(after, one), output).toEqual(await traceOf(before, one));
    }),
    settings,
  );
  // A rule that fixed nothing would pass all the above.
  expect(outputs.length).toBeGreaterThan(settings.numRuns / 3);
  for (const part of ["try.result", "try;", "on break"]) expect(outputs.join()).toContain(part);
});

test("steps with results do the same, whether they are plain data, have getters or are only iterable", async () => {
  const count = settings.numRuns * 2;
  const samples = fc.sample(fc.tuple(resultFunctions.filter(compiles), tapes), { ...settings, numRuns: count });
  const header = '// @ts-check\n/// <reference path="types.d.ts" />\n';
  const files = samples.map(([source], index) => [`f${index}.js`, header + source]);
  const project = createProject(
    { ...Object.fromEntries(files), "types.d.ts": RESULT_TYPES },
    { tools: ["typescript"] },
  );
  await outputOf(breakIf(project, ["convert", "--min-checks", "2"]));

  const outputs = files.map(([name]) => project.read(name));
  for (const [index, [source, tapes]] of samples.entries()) {
    const [before, after] = [source, outputs[index]].map((text) => runnable(compile(text).code));
    for (const one of tapes) expect(await traceOf(after, one), outputs[index]).toEqual(await traceOf(before, one));
  }
  for (const step of [
    /try const \{ data: \w \} = lazy/,
    /try const \{ data: \w \} = record/,
    /try const \[, \w\] = pair/,
  ]) {
    expect(outputs.join()).toMatch(step);
  }
});

import { compile } from "babel-plugin-break-if/compile";
import fc from "fast-check";
import { expect, test } from "vitest";
import { babel7 } from "../../support/hosts.js";
import { linterOf } from "../../support/lint.js";
import { guardedFunctions, traceOf } from "../../support/random/guards.js";
import { settings } from "../../support/random/settings.js";

const { fix } = linterOf("prefer-break-if");
const fixed = (source) => fix(source, { options: [{ minChecks: 2 }], languageOptions: { sourceType: "script" } });

/** Node 20 has no `using`. */
function runnable(source) {
  const { code } = compile(source);
  if (!code.includes("using ")) return code;
  const presets = [["@babel/preset-env", { targets: "node 20", modules: false }]];
  return babel7.transform(code, { sourceType: "script", plugins: [], presets }).code;
}

function compiles(source) {
  try {
    babel7.parse(source, { sourceType: "script" });
    return true;
  } catch {
    return false;
  }
}

// Mostly falsy, so that the later guards are reached too.
const tape = fc.array(fc.constantFrom(0, 0, 0, 1, 2), { minLength: 7, maxLength: 13 });
const tapes = fc.array(tape, { minLength: 6, maxLength: 6 }).map((some) => [[0], [1], ...some]);
const commentsIn = (source) => (source.match(/\/\/ comment \d+/g) ?? []).sort();

test("guards do the same before and after the fix, keep their comments, and are then left alone", async () => {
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
      const [before, after] = [runnable(source), runnable(output)];
      for (const one of tapes) expect(await traceOf(after, one), output).toEqual(await traceOf(before, one));
    }),
    settings,
  );
  // A rule that fixed nothing would pass all the above.
  expect(outputs.length).toBeGreaterThan(settings.numRuns / 3);
  for (const part of ["try.result", "try;", "on break"]) expect(outputs.join()).toContain(part);
});

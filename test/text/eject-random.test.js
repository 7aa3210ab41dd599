import { compile } from "babel-plugin-break-if/compile";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lower } from "../../src/text/index.ts";
import { blockFunctions } from "../support/random/blocks.js";
import { settings } from "../support/random/settings.js";
import { compiles, runnable, tapes, traceOf } from "../support/random/trace.js";

const commentsIn = (source) => new Set(source.match(/\/\/ comment \d+/g));

test("ejected blocks do what compiled ones do, and keep their comments", async () => {
  const outputs = [];
  await fc.assert(
    fc.asyncProperty(blockFunctions.filter(compiles), tapes, async (source, tapes) => {
      const { code } = lower(source, "a.cjs", "eject");
      outputs.push(code);
      expect(compiles(code), `${source}\n${code}`).toBe(true);
      expect(commentsIn(code), `${source}\n${code}`).toEqual(commentsIn(source));
      const [compiled, ejected] = [compile(source).code, code].map(runnable);
      for (const one of tapes)
        expect(await traceOf(ejected, one), `${source}\n${code}`).toEqual(await traceOf(compiled, one));
    }),
    settings,
  );
  // Both ways are taken: an ejector that kept every label would pass all the above.
  const labeled = outputs.filter((code) => /\bsteps\d*:/.test(code));
  expect(labeled.length).toBeGreaterThan(0);
  expect(outputs.length - labeled.length).toBeGreaterThan(outputs.length / 20);
});

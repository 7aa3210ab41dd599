// Random files in random layouts, in each style of text that can run, beside what the Babel plugin makes of them.
import fc from "fast-check";
import { expect, test } from "vitest";
import { lower } from "../../src/text/index.ts";
import { lowerAnalyzed } from "../../src/text/lower.ts";
import { analyzeFile } from "../../src/text/reading/analyze-file.ts";
import { files, throughBabel, tracesOf } from "../support/random/files.js";
import { commentsIn, layOut, layouts } from "../support/random/layout.js";
import { settings } from "../support/random/settings.js";
import { tapes } from "../support/random/trace.js";

const STYLES = ["eject", "run", "types", "disk", "debuggable"];

test("each style does what Babel's output does, and ejecting keeps the comments", async () => {
  const outputs = [];
  await fc.assert(
    fc.asyncProperty(files, layouts, tapes, async (file, layout, tapes) => {
      const source = layOut(file.source, layout);
      const expected = await tracesOf(file, throughBabel(file), tapes);
      for (const style of STYLES) {
        const { code } = lower(source, file.filename, style);
        await expect(tracesOf(file, code, tapes), `${style}\n${source}\n${code}`).resolves.toEqual(expected);
      }

      const { code } = lower(source, file.filename, "eject");
      outputs.push(code);
      expect(commentsIn(code), `${source}\n${code}`).toEqual(commentsIn(source));
      // The fallback would hide a fault of the ejector, or a false alarm of the verifier.
      expect(code, source).toBe(lowerAnalyzed(analyzeFile(source, file.filename), "eject").code);
    }),
    { ...settings, numRuns: settings.numRuns * 3 },
  );
  // Both ways are taken: an ejector that kept every label would pass all the above.
  const labeled = outputs.filter((code) => /\bsteps\d*:/.test(code));
  expect(labeled.length).toBeGreaterThan(0);
  expect(outputs.length - labeled.length).toBeGreaterThan(outputs.length / 20);
});

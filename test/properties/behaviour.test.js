import fc from "fast-check";
import { expect, test } from "vitest";
import { emitters } from "../support/emitters.js";
import { traceOfCode, traceOfTree } from "./interpret.js";
import { print } from "./print.js";
import { programs } from "./programs.js";
import { settings } from "./settings.js";

test.each(emitters)("random programs behave as the interpreter says: $name", async ({ build }) => {
  await fc.assert(
    fc.asyncProperty(programs, async (program) => {
      const source = print(program);
      expect(await traceOfCode(build(source).code, program.tape), source).toEqual(traceOfTree(program));
    }),
    settings,
  );
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { emitters, otherStyles } from "../support/emitters.js";
import { traceOfCode, traceOfTree } from "../support/random/interpret.js";
import { print } from "../support/random/print.js";
import { programs } from "../support/random/programs.js";
import { settings } from "../support/random/settings.js";

test.each([...emitters, ...otherStyles])("random programs behave as the interpreter says: $name", async ({ build }) => {
  await fc.assert(
    fc.asyncProperty(programs, async (program) => {
      const source = print(program);
      const { code } = build(source);
      expect(await traceOfCode(code, program.tape), `${source}\n${code}`).toEqual(traceOfTree(program));
    }),
    settings,
  );
});

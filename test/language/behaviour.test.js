import fc from "fast-check";
import { expect, test } from "vitest";
import { emitters, otherStyles, textStyles } from "../support/emitters.js";
import { traceOfCode, traceOfTree } from "../support/random/interpret.js";
import { layOut, layouts } from "../support/random/layout.js";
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

test("they behave so in any layout, in each style of text that can run", async () => {
  await fc.assert(
    fc.asyncProperty(programs, layouts, async (program, layout) => {
      const source = layOut(print({ ...program, semicolons: true }), layout);
      for (const { name, build } of textStyles) {
        const { code } = build(source);
        expect(await traceOfCode(code, program.tape), `${name}\n${source}\n${code}`).toEqual(traceOfTree(program));
      }
    }),
    settings,
  );
});

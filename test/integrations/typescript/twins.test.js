// The third rule, for types: TypeScript says of a block what it says of the same guards written by hand.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { breakIf } from "../../support/cli.js";
import { hosts } from "../../support/hosts.js";
import { settings } from "../../support/random/settings.js";
import { fileOf, twins, VALUES } from "../../support/random/twins.js";
import { projectOn } from "../../support/typescript.js";

const cases = fc.sample(twins, { ...settings, numRuns: settings.numRuns * 2 });
const plantIn = ({ steps }) => (steps.length === 2 ? 0 : "handler");
const files = {
  hand: fileOf(cases, false),
  block: fileOf(cases, true),
  plantedHand: fileOf(cases, false, plantIn),
  plantedBlock: fileOf(cases, true, plantIn),
};

const SAME = `import type * as block from "./block.js";
import type * as hand from "./hand.js";
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
`;
const sameTypes = cases.map((_, n) => `true satisfies Same<typeof block.twin${n}, typeof hand.twin${n}>;`);

/** By file and case: the parts that have an error. */
async function errorsOf(host, command) {
  const project = projectOn(
    host,
    {
      "values.ts": VALUES,
      "same.ts": SAME + sameTypes.join("\n"),
      ...Object.fromEntries(Object.entries(files).map(([name, { text }]) => [`${name}.ts`, text])),
    },
    { exactOptionalPropertyTypes: true, noFallthroughCasesInSwitch: true },
  );
  const { stdout, stderr } = await breakIf(project, command);
  expect(stderr).toBe("");
  const errors = cases.map(() => ({ hand: [], block: [], plantedHand: [], plantedBlock: [], same: [] }));
  for (const [text, file, line] of stdout.matchAll(/^(\w+)\.ts\((\d+),.*/gm)) {
    const [index, part] = file === "same" ? [line - SAME.split("\n").length] : files[file].placeOf(line);
    errors[index]?.[file].push({ part: String(part).replace(/^handler.*/, "handler"), text });
  }
  return errors;
}

describe.each([
  ["check on TypeScript 6", hosts.main, ["check"]],
  ["check on TypeScript 7", hosts.newest, ["check"]],
  ["tsc 6 under exec", hosts.main, ["exec", "node", "node_modules/typescript/bin/tsc"]],
])("%s", (_name, host, command) => {
  test("a block has its twin's types and its twin's errors", async () => {
    const errors = await errorsOf(host, command);
    const passing = [...cases.keys()].filter((index) => errors[index].hand.length === 0);
    const partsIn = (found) => [...new Set(found.map(({ part }) => part))];
    for (const index of cases.keys()) {
      const { hand, block, same, plantedHand, plantedBlock } = errors[index];
      const both = `${files.block.textOf(index)}\n\n${files.hand.textOf(index)}\n${JSON.stringify(errors[index], null, 1)}\n`;
      if (hand.length === 0) {
        expect.soft([...block, ...same, partsIn(plantedBlock)], both).toEqual([partsIn(plantedHand)]);
      } else if (partsIn(hand).join() !== "handler") {
        // One handler may pass where its copy for a single step does not.
        expect.soft(block, both).not.toEqual([]);
      }
    }
    expect(passing.length).toBeGreaterThan(cases.length * 0.7);
    expect(passing.filter((index) => errors[index].plantedHand.length > 0).length).toBeGreaterThan(cases.length / 2);
  });
});

import { describe, expect, test } from "vitest";
import { emitters, es5Emitters, otherStyles, throughBabel } from "../support/emitters.js";
import { conformanceCases } from "../support/fixtures.js";
import { oldestBabel } from "../support/hosts.js";
import { asWindowsFile, logsOf } from "../support/run.js";

async function outcomeOf(emitter, source, name) {
  let code;
  try {
    ({ code } = emitter.build(source, name));
  } catch (error) {
    if (!error.reasonCode) throw error;
    return `error: ${error.reasonCode} at line ${error.loc.line}`;
  }
  return `logs: ${(await logsOf(code)).map(String).join(" ")}`;
}

describe.each([...emitters, ...otherStyles, ...es5Emitters, throughBabel(oldestBabel)])("$name", (emitter) => {
  test.each(conformanceCases)("$name", async ({ name, source, outcome }) => {
    expect(await outcomeOf(emitter, source, name)).toBe(outcome);
    expect(await outcomeOf(emitter, asWindowsFile(source), name)).toBe(outcome);
  });
});

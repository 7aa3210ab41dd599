import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { MAY_BE_A_FORM } from "../../src/syntax/pretest.ts";

/** In a new engine: once V8 has compiled many regular expressions, it stops optimising them. */
async function mayUseSyntax(source) {
  const script = `const { parentPort, workerData: [pattern, source] } = require("node:worker_threads");
    parentPort.postMessage(pattern.test(source));`;
  const [answer] = await once(new Worker(script, { eval: true, workerData: [MAY_BE_A_FORM, source] }), "message");
  return answer;
}

// Anything worse than linear would take hours on these, and a regular expression that keeps a stack would overflow it.
test.each([
  ["blanks after break", (size) => `break${" ".repeat(size)};`],
  ["blanks before break", (size) => `a${" ".repeat(size)}break b {`],
  ["a long label", (size) => `a.break ${"b".repeat(size / 2)}${" ".repeat(size / 2)}c`],
  ["blanks after continue and repeat", (size) => `continue${" ".repeat(size / 2)}repeat${"\t".repeat(size / 2)}`],
  ["a long word after try", (size) => `try${" ".repeat(size / 4)}${"a".repeat(size / 2)}${" ".repeat(size / 4)};`],
  ["blanks around try", (size) => `a${" ".repeat(size / 2)}try${" ".repeat(size / 2)}b(`],
  ["blanks around throw", (size) => `a${" ".repeat(size / 2)}throw${" ".repeat(size / 2)}try b`],
  ["blanks after on", (size) => `a.on${" ".repeat(size / 2)}b.on${"\t".repeat(size / 2)};`],
  ["nothing but keywords", (size) => "a break continue repeat try ".repeat(size / 28)],
])("the pre-test passes over a 10 MB line: %s", async (_name, create) => {
  expect(await mayUseSyntax(create(10 * 2 ** 20))).toBe(false);
});

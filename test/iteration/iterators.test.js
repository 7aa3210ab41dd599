// A loop with `continue>` must look to its iterator like the native loop that takes the same elements.
import { describe, expect, test } from "vitest";
import { emitters } from "../support/emitters.js";
import { logsOf } from "../support/run.js";

const faults = {
  none: "",
  "next throws": `if (n === 2) throw new Error("next");`,
  "next returns a number": "if (n === 2) return 1;",
  "done throws": `if (n === 2) return { get done() { throw new Error("done"); } };`,
  "value throws": `if (n === 2) return { done: false, get value() { throw new Error("value"); } };`,
  "value rejects": `if (n === 2) return { value: { then: (_, reject) => reject(new Error("element")), id: 2 } };`,
  "the pattern throws": "if (n === 2) return { value: null };",
  "it ends at the continue>": "if (n === 2) return { done: true };",
};
const closers = {
  absent: "undefined",
  working: `function () { log("return", arguments.length, this === iterator); return {}; }`,
  throwing: `() => { throw new Error("return"); }`,
  "returning nothing": `() => { log("return"); }`,
  "returning a promise": `async () => { await 0; log("closed"); return {}; }`,
};
const exits = ["", "break;", "continue outer;", `throw new Error("body");`, "return;"];

const program = ({ symbol, fault, closer, loop }) => `
  let n = 0;
  const iterator = {
    get next() {
      log("get next");
      return function () {
        log("next", arguments.length, this === iterator);
        n++;
        ${fault}
        return { done: n > 4, value: { id: n } };
      };
    },
    get return() { log("get return"); return ${closer}; },
  };
  const source = { [Symbol.${symbol}]() { log("open"); return iterator; } };
  try {
    await (async () => { outer: for (const once of [1]) { ${loop} log("after"); } })();
  } catch (error) {
    log(error instanceof TypeError ? "TypeError" : error.message);
  }`;

describe.each(emitters)("$name", ({ build }) => {
  describe.each([
    ["for", "iterator", ""],
    ["for", "iterator", "{ let Symbol; }"],
    ["for await", "iterator", ""],
    ["for await", "asyncIterator", ""],
    ["for await", "asyncIterator", "{ let Symbol; }"],
  ])("%s over an %s %s", (head, symbol, prefix) => {
    test.each(Object.entries(faults))("fault: %s", async (_name, fault) => {
      for (const closer of Object.values(closers)) {
        for (const exit of exits) {
          const ours = `${prefix} ${head} (const { id } of source) { log(id); continue>; log(id); ${exit} }`;
          const native = `${head} (const { id } of source) { log(id); if (id % 2) continue; ${exit} }`;
          const expected = await logsOf(program({ symbol, fault, closer, loop: native }));
          const { code } = build(program({ symbol, fault, closer, loop: ours }));
          expect(await logsOf(code), `${closer} ${exit}`).toEqual(expected);
        }
      }
    });
  });

  test.each([
    "(async function* () { yield 1; yield 2; yield 3; yield 4; })()",
    "(function* () { yield 1; yield Promise.resolve(2); yield 3; yield 4; })()",
    "[1, 2, Promise.resolve(3)]",
    "{ [Symbol.asyncIterator]: (n = 0) => ({ next: async () => ({ value: ++n, done: n > 3 }) }) }",
  ])("for await takes the microtask turns of a native loop over %s", async (source) => {
    const counted = (body) => `
      let turns = 0;
      (async () => { while (turns++ < 100) await 0; })();
      try { for await (const n of ${source}) { log(n, turns); ${body} } } catch {}
      log(turns);`;
    for (const exit of ["", "break;", "throw 0;"]) {
      const { code } = build(counted(`continue>; log(n, turns); ${exit}`));
      expect(await logsOf(code), exit).toEqual(await logsOf(counted(`if (n % 2) continue; ${exit}`)));
    }
  });

  test("an iterator that has thrown is not asked again, though a catch keeps the loop going", async () => {
    const { code } = build(`
      let calls = 0;
      const next = () => { log(++calls); if (calls === 2) throw 0; return {}; };
      for (let item of { [Symbol.iterator]: () => ({ next }) }) { try { continue>; } catch {} continue>; break; }`);
    expect(await logsOf(code)).toEqual([1, 2]);
  });

  test("for await does not await the values of an async iterator", async () => {
    const { code } = build(`
      const source = { [Symbol.asyncIterator]: () => ({ next: async () => ({ value: Promise.resolve() }) }) };
      for await (const value of source) { log(value); continue>; log(value); break; }`);
    expect(await logsOf(code)).toEqual([expect.any(Promise), expect.any(Promise)]);
  });
});

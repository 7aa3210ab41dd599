// Random functions with repeated guards, among all that could make their conversion go wrong.
import fc from "fast-check";

const NAMES = ["a", "b", "c", "d", "e"];
const name = fc.constantFrom(...NAMES);
const fill = (templates, ...parts) =>
  fc
    .tuple(fc.constantFrom(...templates), ...parts)
    .map(([template, ...texts]) => template.replace(/\$(\d)/g, (_match, index) => texts[index]));

// In all templates `§` is the value that a step declares, `#` a number of its own, and `¶` the end of a statement.
const TESTS = ["state.stop", "next(#0)", "await next(#0)", "yield #0", "flag", "a", "next(#0) ||\nb"];
const VALUE_TESTS = ["§", "!§", "§ > 1 || state.stop", "see(§) && §", "[1].some((one) => one === §)", "§--"];
const EXITS = [
  "return¶",
  "return 1¶",
  "return see(flag)¶",
  "return a¶",
  "throw see(#0)¶",
  "break¶",
  "continue¶",
].concat([
  "break outer¶",
  "continue outer¶",
  "break inner¶",
  "let c = next(#0)¶see(c)¶return¶",
  "see(`x\n y`)¶continue¶",
]);
const VALUE_EXITS = ["return §¶", "throw [§]¶", "later(() => §)¶continue¶", "see(§)¶break¶"];

const PLAIN = ["next(#)¶", "await next(#)¶", "flag = next(#)¶", "yield #¶", "[flag] = [next(#)]¶", "(next)(#)¶"];
const TRICKY = [
  "const $0 = next(#)¶",
  "let $0 = next(#)¶",
  "var $0 = next(#)¶",
  "const { $0 = next(#) } = {}¶",
  "using $0 = resource(#)¶",
  "await using $0 = resource(#)¶",
  "function $0() { return see(typeof $1); }\n",
  "class $0 { static x = next(#); }\n",
  "{ function $0() {} }\n",
  "see($0)¶",
  "see(typeof $0)¶",
  "see(typeof $0 === 'function' && $0.prototype.constructor.name)¶",
  "$0 = next(#)¶",
  "later(() => $0)¶",
  "hook(() => { $0 = 7; })¶",
  "see(`one\n  two ${#}`)¶",
  "if (next(#)) return #¶",
  "for (const $0 of [1, 2]) if (next(#)) break¶",
  "step: for (;;) break step¶",
  "// comment #\n",
  ";",
];
const ENDS = ["", "", "see($0)¶", "next(#)¶", "return¶", "return 1¶", "return a¶", "break¶", "continue¶"];
const SURROUNDINGS = [
  "$0",
  "$0",
  "if (!next(#)) {\n$0} else {\nnext(#)¶}\n",
  "try {\n$0} catch (error) {\nsee(error)¶} finally {\nnext(#)¶}\n",
  "try {\nthrow #¶} finally {\n$0}\n",
  "for (const turn of [1, 2]) {\n$0}\n",
  "switch (next(#)) {\ncase 0:\n$0case 1:\nsee(typeof $1)¶}\n",
  "switch (0) {\ncase 0: {\n$0}\n}\n",
  "{\nusing held = resource(#)¶$0}\n",
  "break if state.stop {\ntry next(#)¶$0} on break {\nnext(#)¶}\n",
  "break if state.stop {\nstep:\n$0}\n",
];

const { list } = fc.letrec((tie) => ({
  statement: fc.oneof(
    { maxDepth: 2 },
    { weight: 6, arbitrary: fc.constantFrom(...PLAIN) },
    { weight: 6, arbitrary: fill(TRICKY, name, name) },
    { weight: 1, arbitrary: fill(SURROUNDINGS, tie("list"), name) },
  ),
  list: fc
    .record({
      onValue: fc.boolean(),
      test: fc.nat(),
      exit: fc.nat(),
      names: fc.shuffledSubarray([...NAMES, "f", "g", "h"], { minLength: 4, maxLength: 4 }),
      rounds: fc.array(
        fc.record({
          before: fc.array(tie("statement"), { maxLength: 2 }),
          kind: fc.constantFrom("const", "const", "let", "var"),
          isBraced: fc.boolean(),
          comment: fc.constantFrom("", "", "", "// comment #\n"),
        }),
        { minLength: 2, maxLength: 4 },
      ),
      after: fc.array(tie("statement"), { maxLength: 2 }),
      end: fill(ENDS, name),
    })
    .map(({ onValue, test, exit, names, rounds, after, end }) => {
      const [tests, exits] = onValue ? [VALUE_TESTS, [...EXITS, ...VALUE_EXITS]] : [TESTS, EXITS];
      const [condition, leave] = [tests[test % tests.length], exits[exit % exits.length]];
      const guarded = rounds.map(({ before, kind, isBraced, comment }, index) => {
        const body = isBraced || leave.split("¶").length > 2 ? `{\n${leave}}\n` : leave;
        const guard = `${onValue ? `${kind} § = next(#)¶` : ""}${comment}if (${condition}) ${body}`;
        return before.join("") + guard.replaceAll("§", names[index]);
      });
      return [...guarded, ...after, end].join("");
    }),
}));

const FUNCTIONS = [
  "$0",
  "outer: for (const round of [1, 2]) inner: {\n$0}\n",
  "outer: for (const round of [1, 2]) {\ninner: {\n$0}\nnext(#)¶}\n",
  "outer: for (const round of [1, 2]) inner: for (const turn of [1, 2]) {\n$0}\nnext(#)¶",
];

const STYLES = [
  (text) => text.replaceAll("¶", ";\n"),
  (text) => text.replaceAll("¶", "; "),
  (text) => text.replaceAll("¶", ";\n").replaceAll("\n", "\r\n"),
  (text) => text.replace(/¶(?=(\/\/.*\n)*[[(])/g, "\n;").replaceAll("¶", "\n"),
];

/** The text of an async generator `run`. Some declare a name twice, or lack a label, and so do not compile. */
export const guardedFunctions = fc
  .tuple(fill(FUNCTIONS, fill(SURROUNDINGS, list, name)), fc.constantFrom(...STYLES), fc.boolean())
  .map(([body, style, isStrict]) => {
    let count = 0;
    const numbered = body.replace(/#0?/g, (sign) => (sign === "#" ? ++count : 0));
    return style(`async function* run() {\n${isStrict ? '"use strict"¶' : ""}${numbered}}\n`);
  });

/** All that `code` does, when `tape` gives the values of its steps and tests. */
export async function traceOf(code, tape) {
  const [trace, deferred, hooks] = [[], [], []];
  let position = 0;
  const draw = () => tape[position++ % tape.length];
  const describe = (value) => {
    if (value instanceof Error) return value.name;
    return typeof value === "function" ? `function ${value.name}` : JSON.stringify(value);
  };
  const note = (what, value) => (trace.push(`${what} ${describe(value)}`), value);
  const globals = {
    ...Object.fromEntries([...NAMES, "flag"].map((one) => [one, 0])),
    next: (id) => note(`step ${id}`, draw()),
    see(value) {
      for (const hook of hooks.splice(0)) hook();
      return note("see", value);
    },
    state: {
      get stop() {
        return note("test", draw());
      },
    },
    resource: (id) => ({ [Symbol.dispose]: () => note("dispose", id) }),
    later: (read) => deferred.push(read),
    hook: (write) => hooks.push(write),
  };
  const steps = new Function(...Object.keys(globals), `${code}; return run();`)(...Object.values(globals));
  try {
    for (let result = {}; !result.done;) result = note("result", await steps.next(draw()));
  } catch (error) {
    note("thrown", error);
  }
  for (const read of deferred) {
    try {
      note("later", read());
    } catch (error) {
      note("later thrown", error);
    }
  }
  return trace;
}

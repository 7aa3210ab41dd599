// The parts of the random functions in guards.js and blocks.js.
import fc from "fast-check";

export const NAMES = ["a", "b", "c", "d", "e"];
export const name = fc.constantFrom(...NAMES);
export const fill = (templates, ...parts) =>
  fc
    .tuple(fc.constantFrom(...templates), ...parts)
    .map(([template, ...texts]) => template.replace(/\$(\d)/g, (_match, index) => texts[index]));

// In all templates `§` is the value that a step declares, `#` a number of its own, and `¶` the end of a statement.
export const TESTS = ["state.stop", "next(#0)", "await next(#0)", "yield #0", "flag", "a", "next(#0) ||\nb"];
export const VALUE_TESTS = ["§", "!§", "§ > 1 || state.stop", "see(§) && §", "[1].some((one) => one === §)", "§--"];
export const EXITS = [
  "return¶",
  "return 1¶",
  "return see(flag)¶",
  "return a¶",
  "throw see(#0)¶",
  "break¶",
  "continue¶",
  "break outer¶",
  "continue outer¶",
  "break inner¶",
  "let c = next(#0)¶see(c)¶return¶",
  "see(`x\n y`)¶continue¶",
];
export const VALUE_EXITS = ["return §¶", "throw [§]¶", "later(() => §)¶continue¶", "see(§)¶break¶"];

export const PLAIN = ["next(#)¶", "await next(#)¶", "flag = next(#)¶", "yield #¶", "[flag] = [next(#)]¶", "(next)(#)¶"];
export const TRICKY = [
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
  "'use strict'¶",
  "step: for (;;) break step¶",
  "// comment #\n",
  ";",
];
export const ENDS = ["", "", "see($0)¶", "next(#)¶", "return¶", "return 1¶", "return a¶", "break¶", "continue¶"];
export const SURROUNDINGS = [
  "$0",
  "$0",
  "if (!next(#)) {\n$0} else {\nnext(#)¶}\n",
  "try {\n$0} catch (error) {\nsee(error)¶} finally {\nnext(#)¶}\n",
  "try {\nthrow #¶} finally {\n$0}\n",
  "for (const turn of [1, 2]) {\n$0}\n",
  "switch (next(#)) {\ncase 0:\n$0case 1:\nsee(typeof $1)¶}\n",
  "for (const item of items(#)) {\n$0}\n",
  "try {\n$0} catch (error) {\nsee(error)¶}\n",
  "{\nlet $1 = next(#)¶$0}\n",
  "switch (0) {\ncase 0: {\n$0}\n}\n",
  "{\nusing held = resource(#)¶$0}\n",
  "break if state.stop {\ntry next(#)¶$0} on break {\nnext(#)¶}\n",
  "break if state.stop {\nstep:\n$0}\n",
];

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

export function numbered(body) {
  let count = 0;
  return body.replace(/#0?/g, (sign) => (sign === "#" ? ++count : 0));
}

/** The body of a function, with its `¶` still in it. Some declare a name twice, or lack a label, and so do not compile. */
export const bodiesAround = (list) =>
  fc
    .tuple(fill(FUNCTIONS, fill(SURROUNDINGS, list, name)), fc.boolean())
    .map(([body, isStrict]) => (isStrict ? '"use strict"¶' : "") + numbered(body));

/** The text of an async generator `run`. */
export const functionsAround = (list) =>
  fc
    .tuple(bodiesAround(list), fc.constantFrom(...STYLES))
    .map(([body, style]) => style(`async function* run() {\n${body}}\n`));

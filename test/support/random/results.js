// Random functions whose steps give results, which they unwrap or destructure. Some results run code when they are read.
import fc from "fast-check";
import { ENDS, EXITS, fill, functionsAround, name, NAMES, PLAIN, TRICKY } from "./templates.js";

/** The types of what trace.js provides. */
export const RESULT_TYPES = `
declare function record(id: number): { error: number; data: number };
declare function pair(id: number): [number, number];
declare function lazy(id: number): { get error(): number; get data(): number };
declare function iterable(id: number): Iterable<number>;
declare function untyped(id: number): any;
declare function spoil(): 0;
declare function next(id: number): number;
declare function see<T>(value: T): T;
declare function later(read: () => unknown): void;
declare function hook(write: () => void): void;
declare const state: { stop: number };
declare let a: any, b: any, c: any, d: any, e: any, flag: any;
`;

// `§` is a variable of the step that may clash with others, `%` one that does not, and `@` the call. `error` is what
// the guard tests.
const STYLES = [
  {
    calls: ["record", "lazy", "lazy"],
    error: "%.error",
    steps: ["const % = @¶", "let % = @¶"],
    afters: ["", "const § = %.data¶", "let § = %.data¶", "const { data: § } = %¶", "see(#)¶const § = %.data¶"],
  },
  {
    calls: ["lazy"],
    error: "%.error",
    steps: ["const % = @¶", "later(() => %.data)¶const % = @¶"],
    afters: ["const § = %.data¶const %2 = %.error¶", "const § = %.data¶see(%.data)¶", "const § = %.data, %2 = see(#)¶"],
  },
  {
    calls: ["record", "record", "record", "record", "lazy", "untyped"],
    error: "%",
    steps: ["const { data: §, error: % } = @¶", "const { error: % } = @¶", "let { error: %, data: § = 5 } = @¶"],
    afters: ["", "see(§)¶", "see(%)¶"],
  },
  {
    calls: ["pair", "pair", "pair", "pair", "iterable", "untyped"],
    error: "%",
    steps: ["const [%, §] = @¶", "const [%] = @¶"],
    afters: ["", "see(§)¶"],
  },
];
const TESTS = ["¤", "¤", "¤", "¤ || state.stop", "spoil() || ¤", "¤ || spoil()"];
const RESULT_EXITS = [
  "return ¤¶",
  "throw [¤]¶",
  "spoil()¶return ¤¶",
  "for (const turn of [1, 2]) see(¤), spoil()¶return¶",
  "see(1)¶return¶",
  ...EXITS.slice(0, 5),
];
const EARLY_READS = [
  "later(() => §)¶",
  "hook(() => see($0))¶",
  "later(hoisted#0)¶function hoisted#0() { return $0; }\n",
];

const between = fc.oneof(
  { weight: 4, arbitrary: fc.constant("") },
  fc.constantFrom(...PLAIN),
  fill(EARLY_READS, name),
  fill(TRICKY, name, name),
);
const pick = (options, number) => options[number % options.length];

const list = fc
  .record({
    style: fc.constantFrom(...STYLES),
    test: fc.constantFrom(...TESTS),
    exit: fc.constantFrom(...RESULT_EXITS),
    names: fc.shuffledSubarray(NAMES, { minLength: 3, maxLength: 3 }),
    rounds: fc.array(fc.tuple(between, fc.nat(), fc.nat(), fc.nat()), { minLength: 2, maxLength: 3 }),
    end: fc.tuple(between, fill(ENDS, name)),
  })
  .map(({ style, test, exit, names, rounds, end }) => {
    const guard = `if (${test}) {\n${exit}}\n`.replaceAll("¤", style.error);
    const guarded = rounds.map(([before, call, step, after], index) => {
      const code = before + pick(style.steps, step) + guard + pick(style.afters, after);
      const named = code.replaceAll("§", names[index]).replaceAll("%", `result${index}x`);
      return named.replace("@", `${pick(style.calls, call)}(#)`);
    });
    return [...guarded, ...end].join("").replaceAll("§", names[0]);
  });

export const resultFunctions = functionsAround(list);

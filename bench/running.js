// Compiled forms against the same logic written by hand.
import assert from "node:assert";
import babel from "@babel/core";
import { compare, compareAsync, timed, timedAsync } from "./measure.js";

const SIZE = 1000;
const CALLS = 2000;
const ROUNDS = { rounds: 61, warmUps: 10 };
const data = Array.from({ length: SIZE }, (_, index) => (index * 7919) % 251);

function* generate() {
  for (let index = 0; index < SIZE; index++) yield data[index];
}

async function* generateAsync() {
  for (let index = 0; index < SIZE; index++) yield data[index];
}

const perElement = (body) => `
  function one(n) { let err = false; ${body} return -1; }
  return (data) => { let sum = 0; for (let i = 0; i < data.length; i++) sum += one(data[i]); return sum; };`;
const whole = (body) => `return (data) => { let sum = 0; ${body} return sum; };`;

const [A, B, C] = ["n = n * 3 + 1, err = n % 11 === 0;", "n ^= 85, err = n % 13 === 0;", "n += 7, err = n % 17 === 0;"];
const EARLY_RETURNS = perElement(
  `${A} if (err) return -1; ${B} if (err) return -1; ${C} if (err) return -1; return n;`,
);
// Each step gives a number, or a negative code for its failure.
const STEPS = `
  const first = (n) => (n % 11 === 0 ? -1 : n * 3 + 1);
  const second = (n) => (n % 13 === 0 ? -2 : n ^ 85);
  const third = (n) => (n % 17 === 0 ? -3 : n + 7);`;
const FOR_OF = whole("for (const n of data) { sum += n; continue>; sum ^= n; }");
const ITERATOR_LOOP = whole(`
  const iterator = data[Symbol.iterator]();
  for (;;) {
    const first = iterator.next();
    if (first.done) break;
    sum += first.value;
    const second = iterator.next();
    if (second.done) break;
    sum ^= second.value;
  }`);

const CASES = [
  {
    what: "`break if`",
    ours: perElement(`break if err { try ${A} try ${B} try ${C} return n; }`),
    theirs: EARLY_RETURNS,
  },
  {
    what: "`step:`",
    ours: perElement(`break if err { step: ${A} step: ${B} step: ${C} step: return n; }`),
    theirs: EARLY_RETURNS,
  },
  {
    what: "`try.result` and `on break`",
    ours:
      STEPS +
      perElement(`
        break if try.result < 0 {
          try const a = first(n);
          try const b = second(a);
          try third(b);
          return a + b;
        } on break {
          return try.result * 2;
        }`),
    theirs:
      STEPS +
      perElement(`
        const a = first(n);
        if (a < 0) return a * 2;
        const b = second(a);
        if (b < 0) return b * 2;
        const c = third(b);
        if (c < 0) return c * 2;
        return a + b;`),
  },
  {
    what: "`repeat`",
    ours: perElement(`if (!err) { ${A} } repeat { ${B} } repeat { ${C} } repeat { return n; }`),
    theirs: perElement(`if (!err) { ${A} if (!err) { ${B} if (!err) { ${C} if (!err) return n; } } }`),
  },
  {
    what: "`continue>` in `while`",
    ours: whole("let i = 0; while (i < data.length) { sum += data[i++]; continue>; sum ^= data[i++]; }"),
    theirs: whole(
      "let i = 0; while (i < data.length) { sum += data[i++]; if (i >= data.length) break; sum ^= data[i++]; }",
    ),
  },
  {
    what: "`continue>` in `for`",
    ours: whole("for (let i = 0; i < data.length; i++) { sum += data[i]; continue>; sum ^= data[i]; }"),
    theirs: whole(
      "for (let i = 0; i < data.length; i++) { sum += data[i]; if (++i >= data.length) break; sum ^= data[i]; }",
    ),
  },
  { what: "`continue>` over an array", ours: FOR_OF, theirs: ITERATOR_LOOP, target: 1.25 },
  { what: "`continue>` over a generator", ours: FOR_OF, theirs: ITERATOR_LOOP, target: 1.25, input: generate },
];

/** Our side and theirs, as functions. */
function sidesOf({ what, ours, theirs }) {
  const parserOpts = { allowReturnOutsideFunction: true };
  const { code } = babel.transformSync(ours, { plugins: ["break-if"], configFile: false, parserOpts });
  // The comment keeps the engine from sharing compiled code, and what it has learnt, between cases.
  return [code, theirs].map((text) => new Function(`${text}// ${what}`)());
}

async function forAwait() {
  const what = "Running `continue>` in `for await`";
  const sides = sidesOf({
    what,
    ours: FOR_OF.replace("(data) =>", "async $&").replace("for (", "for await ("),
    theirs: ITERATOR_LOOP.replace("(data) =>", "async $&")
      .replace("Symbol.iterator", "Symbol.asyncIterator")
      .replaceAll("iterator.next()", "await $&"),
  });
  const expected = await sides[1](generateAsync());
  const [ours, theirs] = sides.map((side) =>
    timedAsync(async () => {
      for (let call = 0; call < CALLS / 10; call++) assert((await side(generateAsync())) === expected);
    }),
  );
  const against = "a hand-written async iterator loop";
  return { what, against, target: 1.15, ...(await compareAsync(ours, theirs, ROUNDS)) };
}

export default async function* running() {
  for (const { what, ours, theirs, target = 1.05, input = () => data } of CASES) {
    const sides = sidesOf({ what, ours, theirs });
    const expected = sides[1](input());
    const [first, second] = sides.map((side) =>
      timed(() => {
        for (let call = 0; call < CALLS; call++) assert(side(input()) === expected);
      }),
    );
    const against = target === 1.05 ? "written by hand" : "a hand-written iterator loop";
    yield { what: `Running ${what}`, against, target, ...compare(first, second, ROUNDS) };
  }
  yield await forAwait();
}

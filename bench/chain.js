// A chain of four steps in which one call in ten fails, at the third step. Each style is written as its docs show.
import assert from "node:assert";
import { compile } from "babel-plugin-break-if/compile";
import { Effect } from "effect";
import { err, ok, safeTry } from "neverthrow";
import { compare } from "./measure.js";

const isBad = (n) => n % 20 === 2;

const withBreakIf = new Function(
  "isBad",
  compile(`
    const success = (value) => ({ value, error: null });
    const parse = (n) => success(n + 1);
    const scale = (n) => success(n * 2);
    const validate = (n) => (isBad(n) ? { value: 0, error: "invalid" } : success(n));
    const finish = (n) => success(n - 3);
    return (n) => {
      let result;
      break if result.error {
        try result = parse(n);
        try result = scale(result.value);
        try result = validate(result.value);
        try result = finish(result.value);
        return result.value;
      }
      return -1;
    };`).code,
)(isBad);

function withExceptions() {
  const parse = (n) => n + 1;
  const scale = (n) => n * 2;
  const finish = (n) => n - 3;
  function validate(n) {
    if (isBad(n)) throw new Error("invalid");
    return n;
  }
  return (n) => {
    try {
      return finish(validate(scale(parse(n))));
    } catch {
      return -1;
    }
  };
}

const stepsWith = (succeed, fail) => ({
  parse: (n) => succeed(n + 1),
  scale: (n) => succeed(n * 2),
  validate: (n) => (isBad(n) ? fail("invalid") : succeed(n)),
  finish: (n) => succeed(n - 3),
});

function withAndThen() {
  const { parse, scale, validate, finish } = stepsWith(ok, err);
  return (n) => parse(n).andThen(scale).andThen(validate).andThen(finish).unwrapOr(-1);
}

function withSafeTry() {
  const { parse, scale, validate, finish } = stepsWith(ok, err);
  return (n) =>
    safeTry(function* () {
      const parsed = yield* parse(n);
      const scaled = yield* scale(parsed);
      return finish(yield* validate(scaled));
    }).unwrapOr(-1);
}

function withEffect() {
  const { parse, scale, validate, finish } = stepsWith(Effect.succeed, Effect.fail);
  return (n) => {
    const program = Effect.gen(function* () {
      const parsed = yield* parse(n);
      const scaled = yield* scale(parsed);
      return yield* finish(yield* validate(scaled));
    });
    return Effect.runSync(Effect.orElseSucceed(program, () => -1));
  };
}

/** Nanoseconds per call. Each side gets a loop of its own, so that the engine can inline each alike. */
function costOf(chain, calls, name) {
  const sum = new Function(
    "chain",
    "calls",
    `let sum = 0; for (let n = 0; n < calls; n++) sum += chain(n % 1000); return sum; // ${name}`,
  );
  // Of 0 to 999, the hundred multiples of ten fail, and the others give 2n − 1.
  const expected = (calls / 1000) * (2 * (499_500 - 49_500) - 900 - 100);
  return () => {
    const start = performance.now();
    assert.equal(sum(chain, calls), expected);
    return ((performance.now() - start) * 1e6) / calls;
  };
}

export default function* chain() {
  const ours = costOf(withBreakIf, 2_000_000, "ours");
  for (const [against, create, calls] of [
    ["throw and catch", withExceptions, 50_000],
    ["neverthrow's `andThen`", withAndThen, 2_000_000],
    ["neverthrow's `safeTry`", withSafeTry, 10_000],
    ["`Effect.gen`", withEffect, 10_000],
  ]) {
    yield {
      what: "A four-step chain",
      against,
      unit: "ns",
      target: 1,
      ...compare(ours, costOf(create(), calls, against)),
    };
  }
}

// Random functions with repeated guards, among all that could make their conversion go wrong.
import fc from "fast-check";
import {
  ENDS,
  EXITS,
  fill,
  functionsAround,
  name,
  NAMES,
  PLAIN,
  SURROUNDINGS,
  TESTS,
  TRICKY,
  VALUE_EXITS,
  VALUE_TESTS,
} from "./templates.js";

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
          around: fc.oneof({ weight: 3, arbitrary: fc.constant("$0") }, fc.constantFrom(...SURROUNDINGS)),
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
      const guarded = rounds.map(({ before, kind, isBraced, around, comment }, index) => {
        const body = isBraced || leave.split("¶").length > 2 ? `{\n${leave}}\n` : leave;
        const guard = `${onValue ? `${kind} § = next(#)¶` : ""}${comment}if (${condition}) ${body}`;
        const placed = around.replace("$0", () => guard).replace("$1", "a");
        return before.join("") + placed.replaceAll("§", names[index]);
      });
      return [...guarded, ...after, end].join("");
    }),
}));

export const guardedFunctions = functionsAround(list);

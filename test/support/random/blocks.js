// Random bodies with blocks, among all that could make a copy of the way out mean something else.
import fc from "fast-check";
import {
  bodiesAround,
  ENDS,
  EXITS,
  fill,
  name,
  numbered,
  PLAIN,
  SURROUNDINGS,
  TRICKY,
  VALUE_EXITS,
} from "./templates.js";

const CONDITIONS = ["state.stop", "flag", "§", "§ > 1 || state.stop", "see(§) && §", "[1].some((a) => a === §)"];
const STEPS = ["const $0 = next(#)¶", "let $0 = next(#)¶", "var $0 = next(#)¶", "$0 = next(#)¶", "$0¶"].concat(PLAIN, [
  "const { $0 = 5 } = next(#)¶",
  "using $0 = resource(#)¶",
]);
const IN_HANDLER = ["see(§)¶", "see({ $0: § })¶", "see((($0) => §)(9))¶", "$0 = 8¶see(§)¶", "later(() => §)¶"];
/** A file may import its own `Set` and `Object`, whose iterators have something to close. */
const COLLECTIONS = ["for (const item of new Set([#])) {\n$0}\n", "for (const item of Object.values([#])) {\n$0}\n"];
/** `$0` is the condition, `$1` the body, `$2` its end, `$3` the handler and `$4` a label. */
const BLOCKS = [
  "break if $0 {\n$1$2}$3\n",
  "break if $0 {\n$1$2}$3\n",
  "$4: break if $0 {\n$1if (next(#)) break $4¶$2}$3\n",
  "$4: {\nbreak if $0 {\nif (next(#)) break $4¶$1$2}$3\n}\n",
  "if (next(#)) break if $0 {\n$1$2}$3\n",
  "break ($0) {\n$1$2}$3\n",
  "break if $0 <\ntry next(#)¶$1$2>$3\n",
];
const label = fc.constantFrom("own", "other", "steps", "done");

const { list } = fc.letrec((tie) => {
  const plain = fill([...PLAIN, ...TRICKY], name, name);
  const joined = (arbitrary, lengths) => fc.array(arbitrary, lengths).map((texts) => texts.join(""));
  const mark = fill(["try $0"], fill(STEPS, name));
  const inBlock = fc.oneof(
    { maxDepth: 3 },
    { weight: 4, arbitrary: mark },
    { weight: 3, arbitrary: plain },
    { weight: 2, arbitrary: fill([...SURROUNDINGS, ...COLLECTIONS, "if (next(#)) $2"], tie("body"), name, mark) },
    { weight: 1, arbitrary: tie("block") },
  );
  const handler = fill(
    ["", "", " on break {\n$0$1}", " on break {\n$1}", " on break {\n$0}"],
    joined(fc.oneof(plain, fill(IN_HANDLER, name)), { maxLength: 2 }),
    fc.constantFrom(...EXITS, ...VALUE_EXITS),
  );
  return {
    body: fill(["$0$1$2"], joined(inBlock, { maxLength: 2 }), mark, joined(inBlock, { maxLength: 2 })),
    block: fill(BLOCKS, fc.constantFrom(...CONDITIONS), tie("body"), fill(ENDS, name), handler, label).map((text) =>
      text.replaceAll("§", "try.result"),
    ),
    list: fill(["$0$1$2", "$0$1$0$3$2"], joined(plain, { maxLength: 1 }), tie("block"), fill(ENDS, name), tie("block")),
  };
});

export const blockBodies = fc.oneof(bodiesAround(list), list.map(numbered)).map((body) => body.replaceAll("¶", ";\n"));

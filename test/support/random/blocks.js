// Random functions with blocks, among all that could make a copy of the way out mean something else.
import fc from "fast-check";
import { ENDS, EXITS, fill, functionsAround, name, PLAIN, SURROUNDINGS, TRICKY, VALUE_EXITS } from "./templates.js";

const CONDITIONS = ["state.stop", "flag", "§", "§ > 1 || state.stop", "see(§) && §", "[1].some((a) => a === §)"];
const STEPS = ["const $0 = next(#)¶", "let $0 = next(#)¶", "var $0 = next(#)¶", "$0 = next(#)¶", "$0¶"].concat(PLAIN, [
  "const { $0 = 5 } = next(#)¶",
  "using $0 = resource(#)¶",
]);
const IN_HANDLER = ["see(§)¶", "see({ $0: § })¶", "see((($0) => §)(9))¶", "$0 = 8¶see(§)¶", "later(() => §)¶"];

const { list } = fc.letrec((tie) => {
  const plain = fill([...PLAIN, ...TRICKY], name, name);
  const joined = (arbitrary, lengths) => fc.array(arbitrary, lengths).map((texts) => texts.join(""));
  const mark = fill(["try $0"], fill(STEPS, name));
  const inBlock = fc.oneof(
    { maxDepth: 3 },
    { weight: 4, arbitrary: mark },
    { weight: 3, arbitrary: plain },
    { weight: 2, arbitrary: fill([...SURROUNDINGS, "if (next(#)) $2"], tie("body"), name, mark) },
    { weight: 1, arbitrary: tie("block") },
  );
  const handler = fill(
    ["", "", " on break {\n$0$1}", " on break {\n$1}", " on break {\n$0}"],
    joined(fc.oneof(plain, fill(IN_HANDLER, name)), { maxLength: 2 }),
    fc.constantFrom(...EXITS, ...VALUE_EXITS),
  );
  return {
    body: fill(["$0$1$2"], joined(inBlock, { maxLength: 2 }), mark, joined(inBlock, { maxLength: 2 })),
    block: fill(
      ["break if $0 {\n$1$2}$3\n"],
      fc.constantFrom(...CONDITIONS),
      tie("body"),
      fill(ENDS, name),
      handler,
    ).map((text) => text.replaceAll("§", "try.result")),
    list: fill(["$0$1$2", "$0$1$0$3$2"], joined(plain, { maxLength: 1 }), tie("block"), fill(ENDS, name), tie("block")),
  };
});

export const blockFunctions = functionsAround(list);

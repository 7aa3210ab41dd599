// A block and the same guards written by hand, over kinds of value, step and exit. The values are in twin-values.ts.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { fixtures } from "../fixtures.js";

export const VALUES = readFileSync(join(fixtures, "typed/twin-values.ts"), "utf8");

const REPLIES = ["reply()", "coded()", "wrap([1])", "pick(1)", 'pick("a")', 'fetchAs(["a"])'];
const RESULTS = ['result("a")', "outcome()"];

/** `@` is the step's value. `failure` is what an exit takes from it, and `pattern` binds `#`. */
const FAMILIES = [
  { test: "@.error", failure: "@.error", pattern: "{ data: # }", values: [...REPLIES, "optional()", "sure()"] },
  { test: "@.error !== null", failure: "@.error", pattern: "{ data: # }", values: REPLIES },
  { test: "@?.error", failure: "@.error.message", values: ["optional()", "maybeOptional()", "reply()"] },
  { test: "!@ || @.error", failure: "@?.error", pattern: "{ data: # }", values: ["maybeOptional()", "reply()"] },
  { test: "@.error?.fatal && @.error.why", failure: "@.error.why", pattern: "{ data: # }", values: ["graded()"] },
  { test: "@.error instanceof Error", failure: "@.error", pattern: "{ data: # }", values: ["optional()", "pick(1)"] },
  { test: "@.status === 401 || @.status === 403", failure: "@.status", pattern: "{ data: # }", values: ["response()"] },
  { test: '@.cause?.code === "ENOENT"', failure: "@.cause.code", pattern: "{ data: # }", values: ["response()"] },
  { test: "@[1]", failure: "@[1]", pattern: "[#]", values: ["pair()", "frozen()"] },
  // Only its own pattern makes a tuple of this value, so by hand the pattern comes first.
  { test: "@[1]", failure: "@[1]", pattern: "[#]", values: ["attempt(() => [1, problem()])"], takesApartFirst: true },
  { test: "@", failure: "@", values: ["empty()", "long()", "busy()", "status()", "problem()"] },
  { test: "@ !== undefined", failure: "@", values: ["empty()", "busy()", "status()"] },
  { test: "!@", failure: "@", values: ["isAllowed()", "promised()", "find([1])", "find([new Date()])"] },
  { test: "@ === FAIL", failure: "@", values: ["parse()", "scan()"] },
  { test: "@ instanceof Error", failure: "@", values: ["read()", "count()"] },
  { test: 'typeof @ === "string"', failure: "@", values: ["read()", "empty()", "busy()"] },
  { test: "@.isErr()", failure: "@.error", pattern: "{ value: # }", values: RESULTS },
  { test: "isErr(@)", failure: "@.error", pattern: "{ value: # }", values: RESULTS },
  { test: '"error" in @', failure: "@.error", pattern: "{ value: # }", values: RESULTS },
  { test: "!@.ok", failure: "@.error", pattern: "{ value: # }", values: ["tagged(1)", "flagged()"] },
];

/** The handler's lines, with `$` for the failure. No handler leaves the block, which then returns `"left"`. */
const EXITS = {
  none: undefined,
  constant: ["return null;"],
  returns: ["return $;"],
  throws: ["throw $;"],
  whole: ["use($);", "return @;"],
  wraps: ["return { failure: $ };"],
  closure: ["use(defer(() => @));", "return $;"],
  continues: ["use($);", "continue;"],
  fallsOut: ["use($);"],
};

const KINDS = ["expression", "const", "let", "pattern", "assignment", "shared", "destructuring", "name"];

const stepIn = ({ values }, exit) =>
  fc.record({
    kind: fc.constantFrom(...KINDS),
    value: fc.constantFrom(...values),
    isAwaited: fc.boolean(),
    around: fc.constantFrom("", "", "", "if (stop()) {", exit === "continues" ? "" : "while (stop()) {"),
  });

export const twins = fc
  .tuple(fc.constantFrom(...FAMILIES), fc.constantFrom(...Object.keys(EXITS)))
  .chain(([family, exit]) =>
    fc.record({
      family: fc.constant(family),
      exit: fc.constant(exit),
      // An object around a union is not the union of several objects, so no single handler could match.
      steps: fc.array(stepIn(family, exit), { minLength: 1, maxLength: exit === "wraps" ? 1 : 3 }),
      operands: fc.constantFrom("%", "%", "%", "stop() || %", "(%) || stop()", "(%) && stop()"),
    }),
  );

/** How a step is written in the `block` and by `hand`. The guard reads `checked`, and later code uses `name`. */
function stepOf({ family }, { kind, value, isAwaited }, unique) {
  const [name, held] = [`value${unique}`, `held${unique}`];
  const init = isAwaited && !family.takesApartFirst ? `await later(${value})` : value;
  const pattern = family.pattern?.replace("#", name);
  const type = `const sample${unique} = async () => ${init};`;
  const declared = `let ${name}: Awaited<ReturnType<typeof sample${unique}>> | undefined;`;
  if (family.takesApartFirst) {
    return { block: `const ${pattern} = ${init};`, hand: `const [${name}, ${held}] = ${init};`, checked: held, name };
  }
  const same = (statement, rest) => ({ block: statement, hand: statement, checked: name, name, ...rest });
  switch (pattern || !/pattern|destructuring/.test(kind) ? kind : "const") {
    case "expression":
      return { block: `${init};`, hand: `const ${held} = ${init};`, checked: held };
    case "pattern":
      return {
        ...same(`const ${pattern} = ${init};`),
        hand: `const ${held} = ${init};`,
        checked: held,
        after: `const ${pattern} = ${held};`,
      };
    case "destructuring": {
      const assign = (from) => (pattern.startsWith("{") ? `(${pattern} = ${from});` : `${pattern} = ${from};`);
      return {
        block: assign(init),
        hand: `const ${held} = ${init};`,
        then: assign(held),
        checked: held,
        name,
        local: [`let ${name};`],
      };
    }
    case "assignment":
      return same(`${name} = ${init};`, { local: [type, declared] });
    case "shared":
      return same(`${name} = ${init};`, {
        outer: [type, declared, `export const reset${unique} = () => { ${name} = undefined; };`],
      });
    case "name":
      return { ...same(`${name};`), hand: undefined, local: [`const ${name} = ${init};`] };
    default:
      return same(`${kind === "let" ? "let" : "const"} ${name} = ${init};`);
  }
}

/**
 * The lines of one function, each as `[text, part]`. The part is a word, or the number of the step.
 * `plant` adds a type error: in the `"handler"`, or after the step of that number.
 */
function linesOf(twin, index, isBlock, plant) {
  const { family, exit, operands } = twin;
  const steps = twin.steps.map((step, number) => ({ ...step, ...stepOf(twin, step, `${index}x${number}`) }));
  const on = (part) => (text) => (text === undefined ? [] : [[text, part]]);
  const reading = (value) => (text) =>
    family.takesApartFirst && !isBlock ? text.replaceAll("@[1]", value) : text.replaceAll("@", value);
  const test = operands.replace("%", family.test);
  const needsWhole = family.takesApartFirst && EXITS[exit]?.join().includes("@");
  const own = EXITS[needsWhole ? "returns" : exit];
  const planted = (name) => `use(${name} satisfies RegExp[]);`;
  const handler =
    own && [...(plant === "handler" ? [planted("$")] : []), ...own].map((text) => text.replace("$", family.failure));
  const leaves = /^(return|throw|continue)/.test(handler?.at(-1));

  const body = steps.flatMap(({ block, hand, then, after, checked, name, around }, number) => {
    const line = on(number);
    const guard = [
      ...[hand, then, `if (${reading(checked)(test)}) {`].flatMap(line),
      ...(handler ?? []).map(reading(checked)).flatMap(on(`handler ${number}`)),
      ...[leaves ? undefined : 'return "left";', "}"].flatMap(on("exit")),
      ...line(after),
    ];
    const uses = name
      ? [
          plant === number ? planted(name) : undefined,
          `use(${name});`,
          around ? undefined : `if (stop()) { return { ${name} }; }`,
        ]
      : [];
    return [
      ...on("around")(around || undefined),
      ...(isBlock ? line(`try ${block}`) : guard),
      ...uses.flatMap(on(`use ${number}`)),
      ...on("around")(around ? "}" : undefined),
    ];
  });

  const frame = (...texts) => texts.flatMap(on("frame"));
  const inBlock = reading("try.result");
  return [
    ...frame(...steps.flatMap(({ outer = [] }) => outer), `export async function twin${index}() {`),
    ...frame(...steps.flatMap(({ local = [] }) => local), "while (stop()) {"),
    // By hand the guards get a scope too, since some rules ask where a variable is declared.
    ...on("condition")(isBlock ? `break if ${inBlock(test)} {` : "{"),
    ...body,
    ...frame("use(0);", "break;"),
    ...(isBlock && handler ? [...frame("} on break {"), ...handler.map(inBlock).flatMap(on("handler"))] : []),
    ...frame("}"),
    ...on("exit")(isBlock && !leaves ? 'return "left";' : undefined),
    ...frame("}", "return undefined;", "}"),
  ];
}

const NAMES = [...new Set([...VALUES.matchAll(/^export (?:declare function|const) (\w+)/gm)].map(([, name]) => name))];

/**
 * One file with a function `twin<index>` for each. `placeOf(line)` gives `[index, part]`.
 * `plantIn(twin)` says where that twin gets a type error.
 */
export function fileOf(cases, isBlock, plantIn = () => undefined) {
  const lines = [
    [`import { ${NAMES.join(", ")} } from "./values.js";`, undefined, "frame"],
    ...cases.flatMap((twin, index) =>
      linesOf(twin, index, isBlock, plantIn(twin)).map(([text, part]) => [text, index, part]),
    ),
  ];
  return {
    text: `${lines.map(([text]) => text).join("\n")}\n`,
    placeOf: (line) => lines[line - 1]?.slice(1) ?? [],
    textOf: (index) => lines.flatMap(([text, own]) => (own === index ? text : [])).join("\n"),
  };
}

// The code that replaces a `for … of`, `for await … of` or `for … in` loop with `continue>` in it.
// Both emitters fill in the same text, so the iterator protocol is written once.
import type { ForXStatement } from "@babel/types";
import { targetOf, type ContinueHereForm } from "./analysis/forms.ts";
import type { Names } from "./analysis/names.ts";

export const HOLES = {
  source: "$SOURCE",
  /** The name `names.fresh("source")`, where an error about it is one about the source. */
  sourceAlias: "$ALIAS",
  target: "$TARGET",
  /** Written as a label on the new loop. */
  labels: "$LABELS",
  /** Written as the last statement of the new loop's block. */
  body: "$BODY",
};

export interface Scaffold {
  /** One block that replaces the loop. */
  frame: string;
  /** The statements that replace a `continue>`. `exit` is the `break` that leaves the loop. */
  advance(site: ContinueHereForm, exit: string): string;
  /** Whether a member access follows the source, which may then need parentheses. */
  accessesSource: boolean;
}

export interface ScaffoldOptions {
  /** `relay` is typed exactly as the original loop; a `sketch` is only for the linter. Default: `fastest`. */
  shape?: "fastest" | "relay" | "sketch";
  /** The code will be read as TypeScript. */
  typed?: boolean;
}

const STEPPING_GLOBALS = ["Symbol", "Object", "TypeError"];

export function scaffoldFor(loop: ForXStatement, names: Names, options: ScaffoldOptions = {}): Scaffold {
  const { shape = "fastest", typed = false } = options;
  if (shape === "sketch") return sketch(loop, names);
  const canStep =
    shape === "fastest" &&
    loop.type === "ForOfStatement" &&
    !loop.await &&
    !STEPPING_GLOBALS.some((global) => names.mayShadow(global));
  return canStep ? stepping(loop, names, typed) : relay(loop, names);
}

function keywordOf({ left }: ForXStatement): string {
  if (left.type !== "VariableDeclaration") return "";
  return left.kind === "var" ? "var " : "let ";
}

function assign(loop: ForXStatement, value: string): string {
  const assignment = `${HOLES.target} = ${value}`;
  return targetOf(loop).type === "ObjectPattern" ? `(${assignment});` : `${assignment};`;
}

/**
 * Steps the iterator in local variables, which is as fast as a hand-written loop.
 * `done` is true while the iterator has control, so one that finished or threw is neither closed nor asked again.
 * `"done" in step` throws the TypeError that a result which is no object calls for.
 */
function stepping(loop: ForXStatement, names: Names, typed: boolean): Scaffold {
  const [iterator, next, step, value, done, error, close] = [
    "iterator",
    "next",
    "step",
    "value",
    "done",
    "error",
    "close",
  ].map((hint) => names.fresh(hint)) as [string, string, string, string, string, string, string];
  const untypedIterator = typed ? `(${iterator} as any)` : iterator;
  // A native loop reads `next` once. Calling it with `.call` would cost a quarter more on Node 20.
  const boundNext = `${iterator}.next.bind(${iterator})${typed ? ` as typeof ${iterator}.next` : ""}`;
  const take = (exit: string): string[] => [
    `${done} = true;`,
    `${step} = ${next}();`,
    `if ("done" in ${step} && ${step}.done) ${exit};`,
    `${value} = ${step}.value;`,
    `${done} = false;`,
  ];
  const keyword = keywordOf(loop);

  return {
    accessesSource: true,
    frame: `{
  const ${iterator} = ${HOLES.source}[Symbol.iterator](), ${next} = ${boundNext};
  let ${step}, ${value}, ${done} = false;
  try {
    ${HOLES.labels}: while (!${done}) {
      ${take("break").join("\n      ")}
      ${keyword ? `${keyword}${HOLES.target} = ${value};` : assign(loop, value)}
      ${HOLES.body};
    }
  } catch (${error}) {
    try { if (!${done}) ${untypedIterator}.return?.(); } catch {}
    ${done} = true;
    throw ${error};
  } finally {
    const ${close} = ${done} ? null : ${untypedIterator}.return;
    if (${close} != null && Object(${step} = ${close}.call(${iterator})) !== ${step}) {
      throw new TypeError("Iterator result is not an object");
    }
  }
}`,
    advance: (site, exit) =>
      [...(site.inTry ? [`if (${done}) ${exit};`] : []), ...take(exit), assign(loop, value)].join("\n"),
  };
}

/**
 * Runs the native loop inside a generator and shares that between the loop's head and `continue>`. It needs no global.
 * An async generator awaits what it yields, which a native loop does not, so there the elements travel in a box.
 */
function relay(loop: ForXStatement, names: Names): Scaffold {
  const [items, step] = [names.fresh("items"), names.fresh("step")];
  const [source, value] = [names.fresh("source"), names.fresh("value")];
  const isAsync = loop.type === "ForOfStatement" && loop.await;
  const [async, wait] = isAsync ? ["async ", "await "] : ["", ""];
  const box = (content: string): string => (isAsync ? `{ value: ${content} }` : content);

  return {
    accessesSource: false,
    frame: `{
  const ${items} = (${async}function* (${source}) {
    for ${wait}(const ${value} ${loop.type === "ForInStatement" ? "in" : "of"} ${HOLES.sourceAlias}) yield ${box(value)};
  })(${HOLES.source});
  let ${step};
  ${HOLES.labels}: for ${wait}(${keywordOf(loop)}${box(HOLES.target)} of ${items}) {
    ${HOLES.body};
  }
}`,
    advance: (_site, exit) =>
      [
        `${step} = ${wait}${items}.next();`,
        `if (${step}.done) ${exit};`,
        assign(loop, isAsync ? `${step}.value.value` : `${step}.value`),
      ].join("\n"),
  };
}

/** Leaves the loop as it is, and only shows where control and values flow. It cannot be run. */
function sketch(loop: ForXStatement, names: Names): Scaffold {
  const value = names.fresh("value");
  return {
    accessesSource: false,
    frame: "",
    advance: (_site, exit) => `if (0) ${exit};\n${assign(loop, value)}`,
  };
}

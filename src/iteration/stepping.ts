import type { ForXStatement } from "@babel/types";
import type { Names } from "../analysis/names.ts";
import { openAsyncIterator, openIterator } from "./opening.ts";
import { assign, declare, HOLES, isAsync, type Scaffold } from "./template.ts";

/**
 * Steps the iterator in local variables, which is as fast as a hand-written loop.
 * `done` is true while the iterator has control, so one that finished or threw is neither closed nor asked again.
 * `"done" in step` throws the TypeError that a result which is no object calls for.
 */
export function stepping(loop: ForXStatement, names: Names, typed: boolean): Scaffold {
  const [iterator, next, step, value, done, error, close] = [
    "iterator",
    "next",
    "step",
    "value",
    "done",
    "error",
    "close",
  ].map((hint) => names.fresh(hint)) as [string, string, string, string, string, string, string];
  const [open, wait] = isAsync(loop) ? [openAsyncIterator, "await "] : [openIterator, ""];
  const untypedIterator = typed && !wait ? `(${iterator} as any)` : iterator;
  // A native loop does not wait where there is nothing to call.
  const closeQuietly = wait
    ? `const ${close} = ${done} ? null : ${iterator}.return; if (${close} != null) await ${close}.call(${iterator});`
    : `if (!${done}) ${untypedIterator}.return?.();`;
  const take = (exit: string): string[] => [
    `${done} = true;`,
    `${step} = ${wait}${next}();`,
    `if ("done" in ${step} && ${step}.done) ${exit};`,
    `${value} = ${step}.value;`,
    `${done} = false;`,
  ];

  return {
    accessesSource: !wait,
    frame: `{
  ${open(iterator, next, names, typed).replaceAll("\n", "\n  ")}
  let ${step}, ${value}, ${done} = false;
  try {
    ${HOLES.labels}: while (!${done}) {
      ${take("break").join("\n      ")}
      ${declare(loop, value)}
      ${HOLES.body};
    }
  } catch (${error}) {
    try { ${closeQuietly} } catch {}
    ${done} = true;
    throw ${error};
  } finally {
    const ${close} = ${done} ? null : ${untypedIterator}.return;
    if (${close} != null && Object(${step} = ${wait}${close}.call(${iterator})) !== ${step}) {
      throw new TypeError("Iterator result is not an object");
    }
  }
}`,
    advance: (site, exit) =>
      [...(site.loop!.hasSiteInTry ? [`if (${done}) ${exit};`] : []), ...take(exit), assign(loop, value)].join("\n"),
  };
}

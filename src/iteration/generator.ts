// These scaffolds run the native loop inside a generator, and share that between the loop's head and `continue>`.
// They need no global.
import type { ForXStatement } from "@babel/types";
import type { Names } from "../analysis/names.ts";
import { assign, declare, HOLES, isAsync, keywordOf, type Scaffold } from "./template.ts";

/** An async generator awaits what it yields, which a native loop does not, so there the elements travel in a box. */
function boxed(loop: ForXStatement, content: string): string {
  return isAsync(loop) ? `{ value: ${content} }` : content;
}

function around(loop: ForXStatement, names: Names, driver: (items: string, step: string) => string): Scaffold {
  const [items, step] = [names.fresh("items"), names.fresh("step")];
  const [source, value] = [names.fresh("source"), names.fresh("value")];
  const [async, wait] = isAsync(loop) ? ["async ", "await "] : ["", ""];
  const preposition = loop.type === "ForInStatement" ? "in" : "of";

  return {
    accessesSource: false,
    frame: `{
  const ${items} = (${async}function* (${source}) {
    for ${wait}(const ${value} ${preposition} ${HOLES.sourceAlias}) yield ${boxed(loop, value)};
  })(${HOLES.source});
  let ${step};
  ${driver(items, step).replaceAll("\n", "\n  ")}
}`,
    advance: (_site, exit) =>
      [
        `${step} = ${wait}${items}.next();`,
        `if (${step}.done) ${exit};`,
        assign(loop, isAsync(loop) ? `${step}.value.value` : `${step}.value`),
      ].join("\n"),
  };
}

/** A second native loop takes the elements. This is the shortest shape, and it is typed exactly as the original. */
export function nativeRelay(loop: ForXStatement, names: Names): Scaffold {
  const head = `for ${isAsync(loop) ? "await " : ""}(${keywordOf(loop)}${boxed(loop, HOLES.target)}`;
  return around(loop, names, (items) => `${HOLES.labels}: ${head} of ${items}) {\n  ${HOLES.body};\n}`);
}

/** Has no `for … of` of its own, which Babel's loose settings would take for a loop over an array. */
export function relay(loop: ForXStatement, names: Names): Scaffold {
  if (isAsync(loop)) return nativeRelay(loop, names);
  return around(loop, names, (items, step) => {
    const driver = `${HOLES.labels}: while (!(${step} = ${items}.next()).done) {
  ${declare(loop, `${step}.value`)}
  ${HOLES.body};
}`;
    if (loop.type === "ForInStatement") return driver;
    const [error, close] = [names.fresh("error"), `${items}.return(void 0);`];
    return `try {
  ${driver.replaceAll("\n", "\n  ")}
} catch (${error}) {
  try { ${close} } catch {}
  throw ${error};
} finally {
  ${close}
}`;
  });
}

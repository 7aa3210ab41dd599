// Loop templates that run the user's native loop inside a generator. A new loop and each `continue>` both take their
// elements from that generator. These templates refer to no global. In the `types` style, the new loop is a `for … of`:
//
//   for (const item of items) {
//     continue>;
//   }
//
// becomes
//
//   { const _items = (function* (_source) { for (const _value of _source) yield _value; })(items); let _step;
//   ↪ for (let item of _items) {
//     _step = _items.next();
//     if (_step.done) break;
//     item = _step.value;
//   } }
import type { ForXStatement } from "@babel/types";
import type { Names } from "../analysis/names.ts";
import {
  assignLoopTarget,
  initializeLoopTarget,
  isAsync,
  loopVariableKeyword,
  PLACEHOLDERS,
  type LoopTemplate,
} from "./template.ts";

/** An async generator awaits what it yields, but a native loop would not. So it yields `{ value: element }`. */
function boxIfAsync(loop: ForXStatement, element: string): string {
  return isAsync(loop) ? `{ value: ${element} }` : element;
}

/**
 * Builds a template that declares the generator, followed by the loop that `writeNewLoop` returns. That callback gets
 * the names of two variables: `items` holds the generator, and `step` is for the result of `items.next()`.
 */
function templateWithGenerator(
  loop: ForXStatement,
  names: Names,
  writeNewLoop: (items: string, step: string) => string,
): LoopTemplate {
  const items = names.fresh("items");
  const step = names.fresh("step");
  const source = names.fresh("source");
  const value = names.fresh("value");
  const maybeAsync = isAsync(loop) ? "async " : "";
  const maybeAwait = isAsync(loop) ? "await " : "";
  const inOrOf = loop.type === "ForInStatement" ? "in" : "of";

  return {
    accessesSource: false,
    frame: `{
  const ${items} = (${maybeAsync}function* (${source}) {
    for ${maybeAwait}(const ${value} ${inOrOf} ${PLACEHOLDERS.sourceAlias}) yield ${boxIfAsync(loop, value)};
  })(${PLACEHOLDERS.source});
  let ${step};
  ${writeNewLoop(items, step).replaceAll("\n", "\n  ")}
}`,
    advance: (_site, exit) =>
      [
        `${step} = ${maybeAwait}${items}.next();`,
        `if (${step}.done) ${exit};`,
        assignLoopTarget(loop, isAsync(loop) ? `${step}.value.value` : `${step}.value`),
      ].join("\n"),
  };
}

/**
 * The new loop is a `for … of` over the generator. This is the shortest template, and has the original's exact types.
 */
export function generatorAndForOfTemplate(loop: ForXStatement, names: Names): LoopTemplate {
  const keywords = isAsync(loop) ? "for await" : "for";
  const target = loopVariableKeyword(loop) + boxIfAsync(loop, PLACEHOLDERS.target);
  return templateWithGenerator(
    loop,
    names,
    (items) => `${PLACEHOLDERS.labels}: ${keywords} (${target} of ${items}) {\n  ${PLACEHOLDERS.body};\n}`,
  );
}

/**
 * The template for code that will run. The new loop is a `while`, because Babel's loose settings would compile a
 * `for … of` over the generator as a loop over an array. A `for await` is not affected by them, and stays one.
 */
export function generatorTemplate(loop: ForXStatement, names: Names): LoopTemplate {
  if (isAsync(loop)) return generatorAndForOfTemplate(loop, names);
  return templateWithGenerator(loop, names, (items, step) => {
    const whileLoop = `${PLACEHOLDERS.labels}: while (!(${step} = ${items}.next()).done) {
  ${initializeLoopTarget(loop, `${step}.value`)}
  ${PLACEHOLDERS.body};
}`;
    // A `for … in` has no iterator to close.
    if (loop.type === "ForInStatement") return whileLoop;

    // Closing the generator closes the user's iterator. As in a native loop, an error from the body wins over an error
    // from closing.
    const error = names.fresh("error");
    const closeGenerator = `${items}.return(void 0);`;
    return `try {
  ${whileLoop.replaceAll("\n", "\n  ")}
} catch (${error}) {
  try { ${closeGenerator} } catch {}
  throw ${error};
} finally {
  ${closeGenerator}
}`;
  });
}

// The loop template that steps the iterator in local variables, which is as fast as a hand-written loop. In JavaScript,
// and in the `eject` style:
//
//   for (const item of items) {
//     continue>;
//   }
//
// becomes
//
//   {
//     const _iterator = items[Symbol.iterator](), _next = _iterator.next.bind(_iterator);
//     let _step, _value, _done = false;
//     try {
//       while (!_done) {
//         _done = true;
//         _step = _next();
//         if ("done" in _step && _step.done) break;
//         _value = _step.value;
//         _done = false;
//         let item = _value;
//         _done = true;
//         _step = _next();
//         if ("done" in _step && _step.done) break;
//         _value = _step.value;
//         _done = false;
//         item = _value;
//       }
//     } catch (_error) {
//       try { if (!_done) _iterator.return?.(); } catch {}
//       _done = true;
//       throw _error;
//     } finally {
//       const _close = _done ? null : _iterator.return;
//       if (_close != null && Object(_step = _close.call(_iterator)) !== _step) {
//         throw new TypeError("Iterator result is not an object");
//       }
//     }
//   }
//
// `_done` is true while the iterator has control, so an iterator that finished or threw is neither closed nor asked
// again. `"done" in _step` throws the TypeError that a native loop throws if the result is not an object.
import type { ForXStatement } from "@babel/types";
import type { Names } from "../analysis/names.ts";
import { openAsyncIterator, openIterator } from "./opening.ts";
import { assignLoopTarget, initializeLoopTarget, PLACEHOLDERS, isAsync, type LoopTemplate } from "./template.ts";

export function steppingTemplate(loop: ForXStatement, names: Names, isTypeScript: boolean): LoopTemplate {
  const iterator = names.fresh("iterator");
  const next = names.fresh("next");
  const step = names.fresh("step");
  const value = names.fresh("value");
  const done = names.fresh("done");
  const error = names.fresh("error");
  const close = names.fresh("close");
  const isForAwait = isAsync(loop);
  const open = isForAwait ? openAsyncIterator : openIterator;
  const maybeAwait = isForAwait ? "await " : "";
  // The iterator's type may not declare `return`. The async iterator is typed as `any` already.
  const untypedIterator = isTypeScript && !isForAwait ? `(${iterator} as any)` : iterator;
  // A native `for await` does not wait if there is no `return` method, so `await iterator.return?.()` would not do.
  const closeAfterError = isForAwait
    ? `const ${close} = ${done} ? null : ${iterator}.return; if (${close} != null) await ${close}.call(${iterator});`
    : `if (!${done}) ${untypedIterator}.return?.();`;
  const takeNextValue = (exit: string): string[] => [
    `${done} = true;`,
    `${step} = ${maybeAwait}${next}();`,
    `if ("done" in ${step} && ${step}.done) ${exit};`,
    `${value} = ${step}.value;`,
    `${done} = false;`,
  ];

  return {
    accessesSource: !isForAwait,
    frame: `{
  ${open(iterator, next, names, isTypeScript).replaceAll("\n", "\n  ")}
  let ${step}, ${value}, ${done} = false;
  try {
    ${PLACEHOLDERS.labels}: while (!${done}) {
      ${takeNextValue("break").join("\n      ")}
      ${initializeLoopTarget(loop, value)}
      ${PLACEHOLDERS.body};
    }
  } catch (${error}) {
    try { ${closeAfterError} } catch {}
    ${done} = true;
    throw ${error};
  } finally {
    const ${close} = ${done} ? null : ${untypedIterator}.return;
    if (${close} != null && Object(${step} = ${maybeAwait}${close}.call(${iterator})) !== ${step}) {
      throw new TypeError("Iterator result is not an object");
    }
  }
}`,
    advance(site, exit) {
      // The user's `catch` or `finally` may keep the loop going after the iterator has ended. Don't ask it again then.
      const exitIfDone = site.loop!.hasSiteInTry ? [`if (${done}) ${exit};`] : [];
      return [...exitIfDone, ...takeNextValue(exit), assignLoopTarget(loop, value)].join("\n");
    },
  };
}

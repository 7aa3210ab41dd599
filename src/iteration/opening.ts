// Writes how the stepping template (stepping.ts) gets its iterator: below, the declaration of `_iterator` and `_next`.
// In JavaScript:
//
//   for (const item of items) {
//     continue>;
//   }
//
// becomes
//
//   { const _iterator = items[Symbol.iterator](), _next = _iterator.next.bind(_iterator);
//   ↪ let _step, _value, _done = false; try { while (!_done) { _done = true; _step = _next();
//   ↪ if ("done" in _step && _step.done) break; _value = _step.value; _done = false; let item = _value;
//     _done = true; _step = _next();
//     ↪ if ("done" in _step && _step.done) break; _value = _step.value; _done = false; item = _value;
//   } } catch (_error) { try { if (!_done) _iterator.return?.(); } catch {} _done = true; throw _error; }
//   ↪ finally { const _close = _done ? null : _iterator.return;
//   ↪ if (_close != null && Object(_step = _close.call(_iterator)) !== _step) {
//   ↪ throw new TypeError("Iterator result is not an object"); } } }
import type { Names } from "../analysis/names.ts";
import { PLACEHOLDERS } from "./template.ts";

/** Writes the declarations of two constants with the given names: the iterator, and its bound `next` method. */
export type IteratorOpener = (iterator: string, next: string, names: Names, isTypeScript: boolean) => string;

/** A native loop reads `next` only once, so we keep the method. `next.call(…)` would cost a quarter more on Node 20. */
const boundNext = (iterator: string): string => `${iterator}.next.bind(${iterator})`;

export const openIterator: IteratorOpener = (iterator, next, _names, isTypeScript) => {
  const cast = isTypeScript ? ` as typeof ${iterator}.next` : "";
  return `const ${iterator} = ${PLACEHOLDERS.source}[Symbol.iterator](), ${next} = ${boundNext(iterator)}${cast};`;
};

/**
 * Writes an expression for the async iterator of `source`.
 *
 * A synchronous iterator is wrapped as the engine would wrap it, with the same turns of the microtask queue. Engines
 * differ on whether a rejected element closes the iterator, so the wrapper hands that rejection to a native
 * `for await` and lets the engine decide.
 *
 * Babel's async generators use the key "@@asyncIterator" where the symbol is missing, as in Hermes.
 */
const asyncIteratorOf = (source: string, isTypeScript: boolean): string => `((source${isTypeScript ? ": any" : ""}) => {
  const open = source[Symbol.asyncIterator ?? "@@asyncIterator"];
  if (open != null) return open.call(source);
  const iterator = source[Symbol.iterator](), next = iterator.next;
  return {
    next: async () => {
      const step = next.call(iterator), done = "done" in step && step.done, value = step.value;
      try { return { done, value: await value }; } catch (error) {
        const rejection = (async () => { throw error; })();
        const rejecting = { next: () => ({ done, value: rejection }), return: () => iterator.return?.() };
        for await (const _ of { [Symbol.iterator]: () => rejecting }) break;
        throw error;
      }
    },
    return: async () => {
      const close = iterator.return;
      if (close == null) return {};
      const step = close.call(iterator);
      return { done: "done" in step && step.done, value: await step.value };
    },
  };
})(${source})`;

export const openAsyncIterator: IteratorOpener = (iterator, next, names, isTypeScript) => {
  const source = names.fresh("source");
  const sample = names.fresh("sample");
  // Only a native loop gives the exact type of an element. So `next` takes its type from this function, which is never
  // called.
  const sampleLoop = `for await (const value of ${PLACEHOLDERS.sourceAlias}) return { done: false, value };`;
  const declareSample = `const ${sample} = async () => { ${sampleLoop} throw new TypeError(); };`;
  const annotation = isTypeScript ? `: typeof ${sample}` : "";
  return [
    `const ${source} = ${PLACEHOLDERS.source};`,
    ...(isTypeScript ? [declareSample] : []),
    `const ${iterator} = ${asyncIteratorOf(source, isTypeScript)};`,
    `const ${next}${annotation} = ${boundNext(iterator)};`,
  ].join("\n");
};

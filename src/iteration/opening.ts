// How a stepping scaffold gets its iterator.
import type { Names } from "../analysis/names.ts";
import { HOLES } from "./template.ts";

/** Declares `iterator`, and `next` bound to it. */
export type Opening = (iterator: string, next: string, names: Names, typed: boolean) => string;

// A native loop reads `next` once. Calling it with `.call` would cost a quarter more on Node 20.
const boundNext = (iterator: string): string => `${iterator}.next.bind(${iterator})`;

export const openIterator: Opening = (iterator, next, _names, typed) =>
  `const ${iterator} = ${HOLES.source}[Symbol.iterator](), ${next} = ${boundNext(iterator)}${typed ? ` as typeof ${iterator}.next` : ""};`;

/**
 * A synchronous iterator is wrapped as the engine would do it, with the same turns of the microtask queue. Engines
 * differ on whether a rejected element closes it, so a native loop is shown that element.
 * "@@asyncIterator" is the key of Babel's async generators where the symbol is missing, as in Hermes.
 */
const asyncIteratorOf = (source: string, typed: boolean): string => `((source${typed ? ": any" : ""}) => {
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

export const openAsyncIterator: Opening = (iterator, next, names, typed) => {
  const [source, sample] = [names.fresh("source"), names.fresh("sample")];
  // Never called: only a native loop gives the exact type of an element.
  const sampling = `const ${sample} = async () => { for await (const value of ${HOLES.sourceAlias}) return { done: false, value }; throw new TypeError(); };`;
  return [
    `const ${source} = ${HOLES.source};`,
    ...(typed ? [sampling] : []),
    `const ${iterator} = ${asyncIteratorOf(source, typed)};`,
    `const ${next}${typed ? `: typeof ${sample}` : ""} = ${boundNext(iterator)};`,
  ].join("\n");
};

// What the tests of fixes and refactorings share.
import { rangeOf, textsAfter, useEditing } from "../../support/editing.js";

export const LIB = `export declare function get(id: number): Promise<{ data: number; error?: Error }>;
export declare function log(...values: unknown[]): number;
export type AbortState = { aborted: boolean };
`;

export const EVERY_FORM = `import { get, log, type AbortState } from "./lib";

export async function handled(id: number, signal: AbortState) {
  break if try.result.error || signal.aborted {
    try const first = await get(id + 1);
    try const { data } = await get(log(first.data));
    try await get(data * 2); // last
    return data;
  } on break {
    log(try.result.error, "failed");
  }
}

function marks(count: number) {
  break if count > log(9) { try count = log(log(1)); log(2); }
  break if (count < 0) {
    try const twice = count * 2;
    if (count) try log(twice + 3);
    outer: try log(count ? "a" + count : "b");
  }
  break if count === 7 {
  step: count += log(4);
  step:
    log(5 + count);
  }
}

export const loops = (list: number[]) => {
  for (const item of list.slice(1)) {
    log(item + 6);
    continue>;
    if (item > log(7)) { log(8); } repeat { marks(item); } // again
  }
  for (let index = 0; index < list.length; index++) { continue>; log(index); }
};
`;

/** Gives a function that opens `source` as a.ts, beside lib.ts. */
export function useActions(host) {
  const startEditing = useEditing(host);
  return async function edit(source, { files, compilerOptions } = {}) {
    const editing = await startEditing({ "lib.ts": LIB, "a.ts": source, ...files }, { compilerOptions });
    const file = await editing.open("a.ts");
    const range = (text) => rangeOf(file.locate(source.indexOf(text)), file.locate(source.indexOf(text) + text.length));
    const after = (edits) => textsAfter(editing.project, edits);
    async function fixes() {
      const errors = [...(await file.errors()), ...(await file.ask("suggestionDiagnosticsSync"))];
      const ask = ({ start, end, code }) => file.ask("getCodeFixes", { ...rangeOf(start, end), errorCodes: [code] });
      return (await Promise.all(errors.map(ask))).flat();
    }
    const refactor = (text, refactor, action, more) =>
      file.ask("getEditsForRefactor", { ...range(text), refactor, action, ...more });
    return { ...editing, file, range, after, fixes, refactor };
  };
}

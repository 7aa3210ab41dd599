export const TSCONFIG = {
  compilerOptions: { strict: true, noEmit: true, types: [], lib: ["es5"], module: "preserve" },
  include: ["src"],
};

/** What `convert` makes a block of. */
export const GUARDS = `import { load } from "./load";

export function total(): number {
  const first = load(1);
  if (first.error) throw first.error;
  const second = load(first.data);
  if (second.error) throw second.error;
  const third = load(second.data);
  if (third.error) throw third.error;
  return third.data;
}
`;

export const LOAD = `export function load(n: number): { data: number; error: null } | { data: null; error: Error } {
  return { data: n + 1, error: null };
}
`;

/** A linter finds the `debugger` at 4:5. */
export const WITH_DEBUGGER = `export function run(get: () => { error?: Error }) {
  break if try.result.error {
    try get();
    debugger;
    try get();
  } on break {
    throw try.result.error;
  }
}
`;

export const TYPESCRIPTS = [
  ["TypeScript 6", "windows"],
  ["TypeScript 7", "windows-native"],
];

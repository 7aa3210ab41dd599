// Written to dist/parser by scripts/fork-parser.js.
declare module "#parser-forks" {
  export function loadBabel7(): import("./babel-internals.ts").Fork;
  export function loadBabel8(): import("./babel-internals.ts").Fork;
}

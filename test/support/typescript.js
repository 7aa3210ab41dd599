import { createProject } from "./project.js";

export const STRICTEST = {
  target: "es2022",
  module: "preserve",
  lib: ["es2022"],
  types: [],
  noEmit: true,
  skipLibCheck: true,
  strict: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  allowUnreachableCode: false,
  allowUnusedLabels: false,
  noImplicitReturns: true,
  noUncheckedIndexedAccess: true,
};

/** A project that the `host`'s TypeScript checks under those settings. */
export function projectOn(host, files, options) {
  return createProject(
    { "tsconfig.json": { compilerOptions: { ...STRICTEST, ...options } }, ...files },
    { host, tools: ["typescript"] },
  );
}

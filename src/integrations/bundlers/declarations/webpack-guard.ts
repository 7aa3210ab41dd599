import type { Compiler } from "webpack";
import { misreadingIn } from "./misreading.ts";
import { declarationToolsIn } from "./tools.ts";

/** For webpack and Rspack. Their plugins have no names, but one made with unplugin taps `make` under its own. */
export function guardCompiler(compiler: Compiler): void {
  const { make } = compiler.hooks;
  make.tapPromise("break-if", async (compilation) => {
    // In development, unplugin-dts writes nothing.
    if (compilation.compiler.isChild() || compiler.options.mode === "development") return;
    const root = compiler.context;
    const problem = await misreadingIn({ tools: declarationToolsIn(make.taps, root), root, entries: [] });
    if (problem) compilation.errors.push(new compiler.webpack.WebpackError(problem));
  });
}

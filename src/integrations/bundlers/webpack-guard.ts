import type { Compiler } from "webpack";
import { misreadingIn } from "./disk-readers.ts";

/** For webpack and Rspack. Their plugins have no names, but one made with unplugin taps `make` under its own. */
export function guardCompiler(compiler: Compiler): void {
  const { make } = compiler.hooks;
  make.tapPromise("break-if", async (compilation) => {
    // In development, unplugin-dts writes nothing.
    if (compilation.compiler.isChild() || compiler.options.mode === "development") return;
    const pluginNames = make.taps.map(({ name }) => name);
    const problem = await misreadingIn({ pluginNames, root: compiler.context, entries: [] });
    if (problem) compilation.errors.push(new compiler.webpack.WebpackError(problem));
  });
}

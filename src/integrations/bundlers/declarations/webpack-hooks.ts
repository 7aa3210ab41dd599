// Declarations in webpack and Rspack: unplugin-dts gets lowered text.
import type { Compiler } from "webpack";
import { findServingError, serveLoweredText } from "./serve.ts";

export function tapDeclarationHooks(compiler: Compiler): void {
  serveLoweredText();
  compiler.hooks.afterCompile.tap("break-if", (compilation) => {
    // A build that has failed keeps its own errors.
    if (compilation.compiler.isChild() || compilation.errors.length > 0) return;
    const message = findServingError();
    if (message) compilation.errors.push(new compiler.webpack.WebpackError(message));
  });
}

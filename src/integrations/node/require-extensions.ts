// Makes `require.extensions` accept TypeScript and JSX. The hooks in require-hook.ts do the compiling.
import { commonJsLoader } from "./commonjs-loader.ts";

/** Some versions of Node have handlers named `loadTS`, `loadCTS` and `loadMTS`, which only strip types. */
function hasNodesOwnHandler(extension: string): boolean {
  const handlerName = commonJsLoader._extensions[extension]?.name ?? "";
  return /^load[CM]?TS$/.test(handlerName);
}

/** Whether a tool, such as tsx or ts-node, has registered a handler for `.ts`. */
export function hasTypeScriptHandler(): boolean {
  return commonJsLoader._extensions[".ts"] !== undefined && !hasNodesOwnHandler(".ts");
}

export function registerExtensions(): void {
  // Node's own handlers give way to the handler of `.js`. That one is looked up at each call, as a tool may replace it.
  for (const extension of [".ts", ".cts", ".mts"].filter(hasNodesOwnHandler)) {
    commonJsLoader._extensions[extension] = (module, path) => commonJsLoader._extensions[".js"]!(module, path);
  }
  // Tools read the keys to learn what can be required. `.cts` and `.mts` get no key, so Node passes those files to
  // whichever handler `.js` has by then.
  for (const extension of [".jsx", ".ts", ".tsx"]) {
    commonJsLoader._extensions[extension] ??= commonJsLoader._extensions[".js"];
  }
}

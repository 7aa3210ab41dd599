// The entry point of `node --import babel-plugin-break-if/register`. It hooks both `import` and `require`.
import type * as Inspector from "node:inspector";
import Module from "node:module";
import { requireLazily } from "../../hosts/packages.ts";
import { initialize, load, resolve } from "./hooks.ts";
import { provideImportMeta } from "./import-meta.ts";
import { HAS_SOUND_SYNC_HOOKS } from "./node-version.ts";
import { hasTypeScriptHandler } from "./require-extensions.ts";
import { hookRequire } from "./require-hook.ts";

const inspector = process.features.inspector ? (requireLazily("node:inspector") as typeof Inspector) : undefined;
const hookSettings = { followsRunner: hasTypeScriptHandler(), isDebugged: inspector?.url() !== undefined };
if (HAS_SOUND_SYNC_HOOKS) {
  initialize(hookSettings);
  (Module as unknown as { registerHooks(hooks: object): void }).registerHooks({ load, resolve });
} else {
  // This is hooks.ts as built. Node runs it in its hooks thread, and passes `data` to `initialize`.
  Module.register("./node-hooks.mjs", import.meta.url, { data: hookSettings });
}
hookRequire(hookSettings);
provideImportMeta();

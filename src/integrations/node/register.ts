import Module from "node:module";
import { initialize, load, resolve } from "./hooks.ts";
import { HAS_SOUND_SYNC_HOOKS } from "./node-version.ts";
import { hasTypeScriptHandler, hookRequire } from "./require-hook.ts";

const settings = { followsRunner: hasTypeScriptHandler() };
if (HAS_SOUND_SYNC_HOOKS) {
  initialize(settings);
  (Module as unknown as { registerHooks(hooks: object): void }).registerHooks({ load, resolve });
} else {
  Module.register("./node-hooks.mjs", import.meta.url, { data: settings });
}
hookRequire(settings);

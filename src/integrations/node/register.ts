import Module from "node:module";
import { load, resolve } from "./hooks.ts";
import { hookRequire } from "./require-hook.ts";

const { registerHooks } = Module as { registerHooks?: (hooks: object) => void };
if (registerHooks) registerHooks({ load, resolve });
else Module.register("./node-hooks.mjs", import.meta.url);
hookRequire();

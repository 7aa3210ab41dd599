const AsyncFunction = (async () => {}).constructor;

/** Runs compiled code as the body of a strict async function, with `globals` as its parameters. */
export function execute(code, globals) {
  const body = `"use strict";${code.replace(/^export \{\};$/m, "")}`;
  return new AsyncFunction(...Object.keys(globals), body)(...Object.values(globals));
}

/** What the code passes to `log`. */
export async function logsOf(code, globals = {}) {
  const logged = [];
  await execute(code, { ...globals, log: (...values) => logged.push(...values) });
  return logged;
}

export function errorFrom(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Expected an error, but none was thrown.");
}

export const asWindowsFile = (source) => `\uFEFF${source.replaceAll("\n", "\r\n")}`;

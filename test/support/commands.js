// On Windows, npm and the tools in node_modules/.bin are batch files, which only cross-spawn can start without a shell.
import { buffer } from "node:stream/consumers";
import spawn from "cross-spawn";

/** The environment of a user's shell, without what npm and Vitest add to ours. */
export function cleanEnvironment(extra) {
  const own = /^(npm_(?!config_(registry|cache|userconfig))|VITEST|NODE_ENV$|NODE_PATH$|TEST$|FORCE_COLOR$)/i;
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([key]) => !own.test(key))),
    NO_COLOR: "1",
    ...extra,
  };
}

/** `status` is the exit code, the signal, or the code of the error that kept the command from starting. */
export async function run(command, args, { input, env, ...options } = {}) {
  const child = spawn(command, args, { ...options, env: cleanEnvironment(env) });
  const ending = new Promise((resolve) => {
    child.on("error", ({ code }) => resolve(code)).on("close", (code, signal) => resolve(code ?? signal));
  });
  // A command may end without reading its input.
  child.stdin.on("error", () => {}).end(input);
  const [status, stdout, stderr] = await Promise.all([ending, ...[child.stdout, child.stderr].map(textOf)]);
  return { status, stdout, stderr };
}

/** With its byte-order mark, if it has one. */
const textOf = async (stream) => (await buffer(stream)).toString();

/** The standard output of a command that must succeed. */
export async function outputOf(running) {
  const { status, stdout, stderr } = await running;
  if (status !== 0) throw new Error(`The command ended with ${status}:\n${stdout}\n${stderr}`);
  return stdout;
}

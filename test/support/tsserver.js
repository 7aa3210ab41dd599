import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";
import { positionsOf } from "./positions.js";

/** Talks to the project's real tsserver, as an editor does. Lines and offsets count from 1. */
export function startServer(project, { globalPlugin, location } = {}) {
  const path = project.path("node_modules/typescript/lib/tsserver.js");
  // The project's TypeScript is a link, and tsserver looks for plugins beside its real place.
  const flags = ["--disableAutomaticTypingAcquisition", "--pluginProbeLocations", [project.folder, location].join()];
  if (globalPlugin) flags.push("--globalPlugins", globalPlugin);
  const server = spawn(process.execPath, [path, ...flags], { cwd: project.folder, stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void server.kill());

  const waiting = new Map();
  createInterface({ input: server.stdout }).on("line", (line) => {
    const message = line.startsWith("{") ? JSON.parse(line) : {};
    waiting.get(message.request_seq)?.(message);
  });

  let seq = 0;
  async function request(command, args) {
    const response = new Promise((resolve) => waiting.set(++seq, resolve));
    server.stdin.write(`${JSON.stringify({ seq, type: "request", command, arguments: args })}\n`);
    const { success, message, body } = await response;
    if (!success && message !== "No content available.") throw new Error(`${command}: ${message}`);
    return body;
  }

  async function open(name) {
    const file = project.path(name);
    let text = project.read(name);
    await request("updateOpen", { openFiles: [{ file, fileContent: text }] });
    const locate = (index) => {
      const lines = text.slice(0, index).split("\n");
      return { line: lines.length, offset: lines.at(-1).length + 1 };
    };
    const ask = (command, args) => request(command, { file, ...args });
    return {
      ask,
      locate,
      text: () => text,
      /** The place of the nth occurrence of `needle`. */
      find(needle, nth = 0) {
        const { line, column } = positionsOf(text, needle)[nth];
        return { line, offset: column + 1 };
      },
      async replace(start, end, newText) {
        const textChanges = [{ start: locate(start), end: locate(end), newText }];
        text = text.slice(0, start) + newText + text.slice(end);
        await request("updateOpen", { changedFiles: [{ fileName: file, textChanges }] });
      },
      errors: async () => [...(await ask("syntacticDiagnosticsSync")), ...(await ask("semanticDiagnosticsSync"))],
      completions: async (place) => (await ask("completionInfo", place))?.entries.map(({ name }) => name) ?? [],
    };
  }
  return { open, request };
}

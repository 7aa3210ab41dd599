import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { positionsOf } from "./positions.js";
import { createProject } from "./project.js";

/** A real tsserver, which runs until `stop`. */
function spawnServer(project, { globalPlugin, location } = {}) {
  const path = project.path("node_modules/typescript/lib/tsserver.js");
  // The project's TypeScript is a link, and tsserver looks for plugins beside its real place.
  const flags = ["--disableAutomaticTypingAcquisition", "--pluginProbeLocations", [project.folder, location].join()];
  if (globalPlugin) flags.push("--globalPlugins", globalPlugin);
  const server = spawn(process.execPath, [path, ...flags], { cwd: project.folder, stdio: ["pipe", "pipe", "inherit"] });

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
  return { request, stop: () => void server.kill() };
}

/** Talks to the project's own tsserver, as an editor does. Lines and offsets count from 1. */
export function startServer(project, options) {
  const { request, stop } = spawnServer(project, options);
  onTestFinished(stop);
  return sessionOn(project, request);
}

/** The same with one server for all tests of a `describe`, which spares each its start and its library files. */
export function useServer(host, options) {
  const cleanups = [];
  let server;
  beforeAll(() => {
    server = spawnServer(createProject({}, { host, tools: ["typescript"], onDone: (f) => cleanups.push(f) }), options);
  });
  afterAll(() => [server.stop, ...cleanups].forEach((cleanup) => cleanup()));
  return (project) => {
    // tsserver fails on closing a file that is not open.
    const opened = new Set();
    onTestFinished(() => server.request("updateOpen", { closedFiles: [...opened] }));
    return sessionOn(project, (command, args) => {
      for (const { file } of args?.openFiles ?? []) opened.add(file);
      for (const file of args?.closedFiles ?? []) opened.delete(file);
      return server.request(command, args);
    });
  };
}

function sessionOn(project, request) {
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

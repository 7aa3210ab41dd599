import { spawn } from "node:child_process";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import { requireFrom, root } from "./hosts.js";

const CLI = requireFrom(root).resolve("typescript-language-server/lib/cli.mjs");

/** Calls back with each message of the Language Server Protocol in the stream. */
function readMessages(stream, onMessage) {
  let buffer = Buffer.alloc(0);
  stream.on("data", (chunk) => {
    buffer = Buffer.concat([buffer, chunk]);
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(buffer.toString("latin1", 0, 40)));) {
      const end = header[0].length + Number(header[1]);
      if (buffer.length < end) return;
      onMessage(JSON.parse(buffer.toString("utf8", header[0].length, end)));
      buffer = buffer.subarray(end);
    }
  });
}

/** Talks to the real typescript-language-server over stdio, as an editor does. */
export async function startLanguageServer(project, options) {
  const server = spawn(process.execPath, [CLI, "--stdio"], { cwd: project.folder, stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void server.kill());

  const [waiting, diagnostics] = [new Map(), new Map()];
  readMessages(server.stdout, (message) => {
    if (message.method === "textDocument/publishDiagnostics")
      diagnostics.set(message.params.uri, message.params.diagnostics);
    else if (!message.method) waiting.get(message.id)(message);
  });
  function send(message) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }
  async function request(method, params) {
    const id = waiting.size;
    const response = new Promise((resolve) => waiting.set(id, resolve));
    send({ id, method, params });
    const { error, result } = await response;
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  await request("initialize", {
    processId: process.pid,
    rootUri: pathToFileURL(project.folder).href,
    capabilities: { textDocument: { publishDiagnostics: {} } },
    initializationOptions: { disableAutomaticTypingAcquisition: true, ...options },
  });
  send({ method: "initialized", params: {} });

  return {
    open(name) {
      const uri = pathToFileURL(project.path(name)).href;
      const textDocument = { uri, languageId: "typescript", version: 1, text: project.read(name) };
      send({ method: "textDocument/didOpen", params: { textDocument } });
      return {
        ask: (method, params) => request(`textDocument/${method}`, { textDocument: { uri }, ...params }),
        /** The messages published last. */
        problems: () => diagnostics.get(uri)?.map(({ message }) => message),
      };
    },
  };
}

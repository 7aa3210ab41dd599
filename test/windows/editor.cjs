// Runs on Windows, as an editor: starts the server on the command line, opens src/main.ts, and prints what it learns.
const { readFileSync } = require("node:fs");
const { pathToFileURL } = require("node:url");
const spawn = require("cross-spawn");
const { createMessageConnection } = require("vscode-languageserver-protocol/node");

/** VS Code writes the drive in lower case, and escapes its colon. */
const uriOf = (path) => pathToFileURL(path).href.replace(/(?<=\/)(\w):/, (_all, drive) => `${drive.toLowerCase()}%3A`);

async function main([command, ...args]) {
  const server = spawn(command, args, { stdio: ["pipe", "pipe", "inherit"] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.onRequest((_method, params) => params?.items?.map(() => ({})) ?? null);
  connection.listen();
  const capabilities = { textDocument: { diagnostic: {} } };
  await connection.sendRequest("initialize", { processId: null, rootUri: uriOf("."), capabilities });
  await connection.sendNotification("initialized", {});

  const uri = uriOf("src/main.ts");
  const text = readFileSync("src/main.ts", "utf8");
  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "typescript", version: 1, text },
  });
  const { items } = await connection.sendRequest("textDocument/diagnostic", { textDocument: { uri } });
  for (const { range, message } of items)
    console.log(`${range.start.line + 1}:${range.start.character + 1} ${message}`);

  await connection.sendRequest("shutdown");
  await connection.sendNotification("exit");
}

main(process.argv.slice(2));

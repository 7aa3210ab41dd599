// From a keystroke to its diagnostics, in a real tsserver.
import assert from "node:assert";
import { spawn } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { compareAsync, inRoot, node, timedAsync } from "./measure.js";

const LINES = 2000;
const TYPED_LINE = "export const typed = Math.PI;\n";

const PRELUDE = `type Result<T> = { data: T; error: null } | { data: null; error: Error };
declare function load(id: number): Promise<Result<{ id: number; name: string }>>;
`;
const job = (n) => `export async function job${n}(id: number, signal: AbortSignal): Promise<string> {
  break if try.result.error || signal.aborted {
    try const { data: user } = await load(id + ${n});
    try const { data: team } = await load(user.id);
    const label = [user, team].map(({ name }) => name.trim()).join();
    try await load(team.id);
    return label;
  } on break {
    throw try.result.error ?? signal.reason;
  }
}

`;

/** Nothing but functions with a block each. The last line is the one that is typed in. */
function writeProject(folder) {
  const jobs = Array.from({ length: LINES / (job(0).split("\n").length - 1) }, (_, n) => job(n));
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "file.ts"), PRELUDE + jobs.join("") + TYPED_LINE);
}

function configure(folder, plugins) {
  const compilerOptions = { strict: true, target: "es2022", module: "preserve", types: [], plugins };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
}

function startServer() {
  const args = [inRoot("node_modules/typescript/lib/tsserver.js"), "--disableAutomaticTypingAcquisition"];
  const server = spawn(process.execPath, args, { stdio: ["pipe", "pipe", "inherit"] });
  const waiting = new Map();
  createInterface({ input: server.stdout }).on("line", (line) => {
    const message = line.startsWith("{") ? JSON.parse(line) : {};
    waiting.get(message.request_seq)?.(message.body);
  });
  const request = (command, args) =>
    new Promise((resolve) => {
      waiting.set(waiting.size, resolve);
      server.stdin.write(`${JSON.stringify({ seq: waiting.size - 1, type: "request", command, arguments: args })}\n`);
    });
  return { request, stop: () => server.kill() };
}

/** Gives a function that types a wrong letter or takes it back, and waits until the diagnostics show that. */
async function typistIn(folder, { request }) {
  const file = join(folder, "file.ts");
  const fileContent = readFileSync(file, "utf8");
  await request("updateOpen", { openFiles: [{ file, fileContent }] });
  const start = { line: fileContent.split("\n").length - 1, offset: TYPED_LINE.indexOf(";") + 1 };
  let isWrong = false;
  return async () => {
    const end = { ...start, offset: start.offset + Number(isWrong) };
    isWrong = !isWrong;
    const textChanges = [{ start, end, newText: isWrong ? "x" : "" }];
    await request("updateOpen", { changedFiles: [{ fileName: file, textChanges }] });
    const [syntactic, semantic] = await Promise.all(
      ["syntactic", "semantic", "suggestion"].map((kind) => request(`${kind}DiagnosticsSync`, { file })),
    );
    assert.equal(syntactic.length + semantic.length, Number(isWrong));
  };
}

export default async function* editing() {
  const folder = inRoot(".cache/bench");
  const [marked, ejected] = [join(folder, "marked"), join(folder, "ejected")];
  const servers = [startServer(), startServer()];
  try {
    writeProject(marked);
    cpSync(marked, ejected, { recursive: true });
    node([inRoot("dist/cli.cjs"), "compile", ejected, "--write"]);
    configure(marked, [{ name: "babel-plugin-break-if/typescript" }]);
    configure(ejected, []);
    const [ours, theirs] = [await typistIn(marked, servers[0]), await typistIn(ejected, servers[1])];
    yield {
      what: "A keystroke to diagnostics, 2,000 lines with blocks",
      against: "the same file ejected",
      target: 1.2,
      ...(await compareAsync(timedAsync(ours), timedAsync(theirs), { rounds: 61, warmUps: 20 })),
    };
  } finally {
    for (const { stop } of servers) stop();
    rmSync(folder, { recursive: true, force: true });
  }
}

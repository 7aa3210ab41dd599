import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
import { CLI } from "../../support/cli.js";
import { cleanEnvironment } from "../../support/commands.js";
import { createProject } from "../../support/project.js";

// SIGUSR2 takes the same way, so each signal before it has been passed on or dropped when it arrives.
const COUNTER = `const signals = [];
  for (const name of ["SIGINT", "SIGTERM"]) process.on(name, () => (signals.push(name), console.log("got")));
  process.on("SIGUSR2", () => setTimeout(() => (console.error(signals.join()), process.exit()), 100));
  console.log("ready"); setInterval(() => {}, 1000)`;

test.each([
  ["its group, as from a terminal", [["group", "SIGINT"]]],
  ["exec alone", [["alone", "SIGINT"]]],
  [
    "the group twice",
    [
      ["group", "SIGINT"],
      ["group", "SIGINT"],
    ],
  ],
  [
    "the group and to exec in turn",
    [
      ["group", "SIGTERM"],
      ["alone", "SIGINT"],
      ["group", "SIGTERM"],
    ],
  ],
])("a signal to %s reaches the tool once", async (_title, signals) => {
  const child = spawn(process.execPath, [CLI, "exec", "node", "-e", COUNTER], {
    cwd: createProject({}).folder,
    env: cleanEnvironment(),
    detached: true,
  });
  await once(child.stdout, "data");
  for (const [target, signal] of signals) {
    process.kill(target === "group" ? -child.pid : child.pid, signal);
    await once(child.stdout, "data");
    await new Promise((done) => setTimeout(done, 300));
  }
  child.kill("SIGUSR2");
  const [[received]] = await Promise.all([once(child.stderr, "data"), once(child, "exit")]);
  expect(String(received).trim()).toBe(signals.map(([, signal]) => signal).join());
});

// Breakpoints in VS Code's own debugger. At each stop, the program's log tells which steps have run.
import { existsSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { useBrowser } from "../support/browser.js";
import { startCodeServer } from "../support/code-server.js";
import { outputOf } from "../support/commands.js";
import { snippet } from "../support/docs.js";
import { createProject, temporaryFolder } from "../support/project.js";
import { openWorkbench } from "../support/workbench.js";

const openPage = useBrowser();
let server;
const home = temporaryFolder(afterAll);
beforeAll(async () => void (server = await startCodeServer(home)));
afterAll(() => server?.stop());

const eventually = (read) => expect.poll(read, { timeout: 120_000, interval: 200 });

const APP = `import { appendFileSync } from "node:fs";
const step = (name: string, error?: string) => (appendFileSync("log", name), { data: name, error });
async function withResults(error?: string) {
  break if try.result.error {
    try const a = await step("a");
    try const { data } = step("b");
    try step("c", error);
    return a.data + data;
  } on break {
    step("H", try.result.error);
  }
}
function withVariable(err?: string) {
  break if err {
    try step("d");
    try ({ error: err } = step("e"));
    try err = step("f").error;
  }
}
await withResults();
await withResults("failed");
withVariable();
step(".");
`;

const launch = (settings) => ({
  configurations: [{ type: "node", request: "launch", name: "App", runtimeExecutable: process.execPath, ...settings }],
});

const ROUTES = {
  "/register": () => {
    const [settings] = JSON.parse(
      snippet("docs/debugging.md", "Debugging", ".vscode/launch.json").replaceAll(/,(?=\s*[}\]])/g, ""),
    ).configurations;
    return createProject({ "app.ts": APP, ".vscode/launch.json": launch(settings) });
  },
  async "Babel's maps"() {
    const project = createProject(
      {
        "app.ts": APP,
        "babel.config.json": { plugins: ["break-if"], presets: ["@babel/preset-typescript"] },
        ".vscode/launch.json": launch({ program: "${workspaceFolder}/out/app.js" }),
      },
      { tools: ["@babel/cli", "@babel/core", "@babel/preset-typescript"] },
    );
    await outputOf(
      project.node(["node_modules/@babel/cli/bin/babel.js", "app.ts", "-x", ".ts", "-d", "out", "--source-maps"]),
    );
    return project;
  },
};

/** Starts the program with breakpoints on these lines. */
async function debug(project, lines) {
  const page = await openPage(undefined, { viewport: { width: 1200, height: 1400 } });
  const code = await openWorkbench(page, server.url, project.folder);
  await code.open("app.ts");
  await page.locator(".activitybar .codicon-run-view-icon").click();
  // The configuration shows once the debugger is loaded.
  await page.locator(".start-debug-action-item", { hasText: "App" }).waitFor();
  for (const [index, line] of lines.entries()) {
    await code.goTo(line);
    await code.command("Debug: Toggle Breakpoint");
    await eventually(() => code.editor.locator(".codicon-debug-breakpoint").count()).toBe(index + 1);
  }
  await code.keyboard.press("F5");
  const log = () => (existsSync(project.path("log")) ? project.read("log") : "");
  const linesIn = async (view) =>
    (await page.locator(`${view} .line-number`).allTextContents()).map((text) => parseInt(text)).filter(Boolean);
  return {
    ...code,
    resume: () => page.locator(".debug-toolbar .codicon-debug-continue").click(),
    breakpoints: () => linesIn(".debug-breakpoints"),
    variables: () => page.locator(".debug-variables .monaco-list-row").allTextContents(),
    /** The line at which it is paused, and the steps that have run. */
    state: async () => [(await linesIn(".debug-call-stack"))[0], log()],
  };
}

/** The log only grows, so a stop that is missing or too many makes this fail. */
async function expectStops({ state, resume }, stops) {
  for (const stop of stops) {
    await eventually(state).toEqual(stop);
    await resume();
  }
  await eventually(state).toEqual([undefined, "abcabcHdef."]);
}

describe.each(Object.entries(ROUTES))("through %s", (name, prepare) => {
  test("a step's breakpoint stays on its line and stops before it, and the handler's only on failure", async () => {
    const lines = [5, 6, 7, 10, 15, 16, 17];
    const session = await debug(await prepare(), lines);
    await eventually(session.state).toEqual([5, ""]);
    expect(await session.breakpoints()).toEqual(lines);
    await expectStops(session, [
      [5, ""],
      [6, "a"],
      [7, "ab"],
      [5, "abc"],
      [6, "abca"],
      [7, "abcab"],
      [10, "abcabc"],
      [15, "abcabcH"],
      [16, "abcabcHd"],
      [17, "abcabcHde"],
    ]);
  });

  test("the condition's breakpoint stops at the checks", async () => {
    const session = await debug(await prepare(), [4]);
    await eventually(session.state).toEqual([4, "a"]);
    expect(await session.breakpoints()).toEqual([4]);
    // Babel's output has a copy of the condition at each check, and VS Code sets a breakpoint only in the first.
    const logs = name === "/register" ? ["a", "ab", "abc", "abca", "abcab", "abcabc"] : ["a", "abca"];
    await expectStops(
      session,
      logs.map((log) => [4, log]),
    );
  });

  test("one step further is the check, where the docs' names show the value", async () => {
    const session = await debug(await prepare(), [6, 10]);
    await eventually(session.state).toEqual([6, "a"]);
    await session.page.locator(".debug-toolbar .codicon-debug-step-over").click();
    await eventually(session.state).toEqual([name === "/register" ? 6 : 4, "ab"]);
    await eventually(session.variables).toContainEqual(expect.stringMatching(/^_result.*data: 'b'/));
    await session.resume();
    await eventually(session.state).toEqual([6, "abca"]);
    await session.resume();
    await eventually(session.state).toEqual([10, "abcabc"]);
    await eventually(session.variables).toContainEqual(expect.stringMatching(/^_failure.*error: 'failed'/));
    await expectStops(session, [[10, "abcabc"]]);
  });
});

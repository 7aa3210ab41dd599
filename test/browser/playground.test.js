import { readdirSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { build, createServer, preview } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { useBrowser } from "../support/browser.js";
import { root } from "../support/hosts.js";
import { temporaryFolder } from "../support/project.js";

const open = useBrowser();
const config = { root: join(root, "playground"), logLevel: "error", build: { outDir: temporaryFolder(afterAll) } };
const waitFor = (read) => expect.poll(read, { timeout: 60_000 });
let url;

beforeAll(async () => {
  await build(config);
  const server = await preview({ ...config, base: "/some/folder/", preview: { host: "127.0.0.1", port: 0 } });
  [url] = server.resolvedUrls.local;
  return () => server.close();
});

const sourceBox = (page) => page.getByRole("textbox", { name: "Source code" });
const textOf = async (page, selector) => (await page.locator(selector).allTextContents()).join("");
const linesOf = (page, id) => page.locator(`#${id} .cm-line`).allTextContents();

async function enter(page, text) {
  await sourceBox(page).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

async function run(page, ending = "Finished") {
  await page.getByRole("button", { name: "Run" }).click();
  await waitFor(() => textOf(page, "#run-state")).toBe(ending);
  return page.locator("#console div").allTextContents();
}

const LAST_LINES = {
  Handshake: "timed out",
  Cancel: "cancelled: tab closed",
  Result: "70000 is out of range",
  Progress: '["be", "not", "or", "to"]',
  Checks: "refused: too much",
  Argument: '{ files: ["a.js"], out: "dist", verbose: true }',
};

test("every example compiles and runs, with no request to another host", async () => {
  const page = await open();
  const [requests, errors] = [[], []];
  page.context().on("request", (request) => requests.push(request.url()));
  page.on("console", (message) => errors.push(message.text())).on("pageerror", (error) => errors.push(error));
  await page.goto(url);

  const titles = await page.locator("#example option:enabled").allTextContents();
  expect(titles).toHaveLength(readdirSync(join(root, "playground/examples")).length);
  for (const title of titles) {
    await page.getByLabel("Example").selectOption(title);
    expect((await run(page)).at(-1)).toBe(LAST_LINES[title.split(/\W/)[0]]);
  }
  expect(requests.filter((request) => !request.replace("blob:", "").startsWith(new URL(url).origin))).toEqual([]);
  expect(errors).toEqual([]);
});

test("the output follows the typing, and a marker lights up its check", async () => {
  const page = await open(url);
  await enter(page, "for (;a;) break if b { try c(); step: if (d) {} repeat {} continue> }");
  await waitFor(() => textOf(page, "#output .cm-line")).toContain("c(); if (b) break _breakIf;");
  expect(await page.locator("#source .marker").allTextContents()).toEqual([
    "break if",
    "try",
    "step:",
    "repeat",
    "continue>",
  ]);

  for (const [marker, check] of [
    ["try", "if (b) break _breakIf;"],
    ["repeat", "if (d)"],
    ["continue>", "if (!a) break;"],
    ["step:", "if (b) break _breakIf;"],
  ]) {
    await page.locator("#source .marker", { hasText: marker }).click();
    await waitFor(async () => (await textOf(page, "#output .active-check")).trim()).toBe(check);
  }
  await page.keyboard.press("Home");
  await waitFor(() => page.locator("#output .active-check").count()).toBe(0);
});

test("an error is underlined in place, with its message, and stops Run", async () => {
  const page = await open(url);
  await enter(page, "break if a {\n  const b = try c();\n}");
  await waitFor(() => textOf(page, "#error")).toMatch(/^Line 2: `try` marks a whole statement.*use `x`\.$/);
  expect(await textOf(page, ".cm-lintRange-error")).toBe("try");
  expect(await run(page, "Not run: the source has an error")).toEqual([]);
});

test("output is text, and an exception is shown", async () => {
  const page = await open(url);
  await enter(
    page,
    'const a = new Map(); console.log("<b>x</b>", a.set(1n, a)); setTimeout(() => null.b, 50); throw Error("no");',
  );
  expect(await run(page)).toEqual([
    "<b>x</b> Map { 1n => [Circular] }",
    "Uncaught Error: no",
    expect.stringMatching(/^Uncaught TypeError/),
  ]);
});

test("an endless loop is stopped, and the page stays usable", async () => {
  const page = await open(url);
  await enter(page, "for (;;) console.log(1);");
  expect((await run(page, "Stopped after 5 s")).at(-1)).toBe("Only the first 1000 lines are shown.");
  await enter(page, "console.log(2)");
  expect(await run(page)).toEqual(["2"]);
});

test("a link round-trips, and opening it runs nothing", async () => {
  const page = await open(url, { permissions: ["clipboard-read", "clipboard-write"] });
  const source = 'console.log("é 🙂 #&%" as string);';
  await page.getByLabel("Language").selectOption("ts");
  await enter(page, source);
  await page.getByRole("button", { name: "Share" }).click();
  await waitFor(() => textOf(page, "#notice")).toContain("Link copied");

  const other = await open();
  const workers = [];
  await other
    .on("worker", (worker) => workers.push(worker))
    .goto(await page.evaluate("navigator.clipboard.readText()"));
  await waitFor(() => linesOf(other, "output")).toEqual([source]);
  expect([await other.getByLabel("Language").inputValue(), await textOf(other, "#console"), workers]).toEqual([
    "ts",
    "",
    [],
  ]);
  expect(await run(other)).toEqual(["é 🙂 #&%"]);
});

// Never change this link: it stands for all that users have kept.
const VERSION_1 = "#v=1&lang=js&code=eJxLKkpNzFbITFNILSpSqOZSUCgpqlQoKs3T0LTmqgUAkM8JKg";

test("a version 1 link opens", async () => {
  const page = await open(url + VERSION_1);
  await waitFor(() => linesOf(page, "source")).toEqual(["break if err {", "  try run();", "}"]);
});

test.each([
  ["cut short", VERSION_1.slice(0, -6), "damaged"],
  ["with a changed character", VERSION_1.replace(/(.{30})./, "$1A"), "damaged"],
  ["that is no link of ours", "#%%%", "damaged"],
  [
    "that inflates without bound",
    `#v=1&lang=js&code=${deflateSync(Buffer.alloc(2 ** 24)).toString("base64url")}`,
    "damaged",
  ],
  ["from the future", "#v=2&x", "newer playground"],
])("a link %s gives a message", async (_name, fragment, message) => {
  const page = await open(url + fragment);
  await waitFor(() => textOf(page, "#notice")).toContain(message);
  expect(await textOf(page, "#output .cm-line")).toContain("_breakIf");
});

test("the keyboard reaches every part, and runs", async () => {
  const page = await open(url);
  const stops = [];
  for (let i = 0; i < 7; i++) {
    await page.keyboard.press("Tab");
    stops.push(await page.evaluate("document.activeElement.ariaLabel ?? document.activeElement.id"));
  }
  expect(stops).toEqual(["example", "language", "share", "run", "Source code", "Compiled code", "Console output"]);

  await enter(page, "console.log(1)");
  await page.keyboard.press("Control+Enter");
  await waitFor(() => textOf(page, "#console")).toBe("1");
  expect(await linesOf(page, "source")).toHaveLength(1);
});

test("it fits a phone, in light and in dark", async () => {
  const backgrounds = new Set();
  for (const colorScheme of ["light", "dark"]) {
    const page = await open(url, { colorScheme, viewport: { width: 340, height: 700 } });
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(340);
    backgrounds.add(await page.evaluate("getComputedStyle(document.body).backgroundColor"));
  }
  expect(backgrounds.size).toBe(2);
});

test("the time limit does not count loading", async () => {
  const page = await open(url);
  await page.getByLabel("Example").selectOption({ label: "Result-style errors (try)" });
  // The type stripper is fetched on the first run.
  await page.route("**/*.js", (route) => void setTimeout(() => route.continue(), 5500));
  expect((await run(page)).at(-1)).toBe(LAST_LINES.Result);
});

test("the dev server serves it too", async () => {
  const server = await createServer({ ...config, cacheDir: temporaryFolder(), server: { host: "127.0.0.1", port: 0 } });
  try {
    const page = await open((await server.listen()).resolvedUrls.local[0]);
    await page.getByLabel("Example").selectOption({ label: "Result-style errors (try)" });
    expect((await run(page)).at(-1)).toBe(LAST_LINES.Result);
  } finally {
    await server.close();
  }
});

import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer as createHttpServer } from "node:http";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { useBrowser } from "../support/browser.js";
import { root } from "../support/hosts.js";
import {
  addressOf,
  devServer,
  enter,
  isInView,
  linesOf,
  run,
  serveBuild,
  sourceBox,
  textOf,
  waitFor,
} from "../support/playground.js";

const open = useBrowser();
const url = await serveBuild();

async function outputOf(source, { language = "js", ending } = {}) {
  const page = await open(url);
  await page.getByLabel("Language").selectOption(language);
  await enter(page, source);
  return run(page, ending);
}

/** The packages that the dev server has converted for the browser, or is about to. */
async function knownPackages(server) {
  const { depsOptimizer } = server.environments.client;
  await depsOptimizer.scanProcessing;
  const { optimized, discovered } = depsOptimizer.metadata;
  return Object.keys({ ...optimized, ...discovered }).sort();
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

test("it opens on a handler, whose keywords light up what they became", async () => {
  const page = await open(url);
  await waitFor(() => textOf(page, "#output .cm-line")).toContain("_onBreak");
  expect(await run(page)).toEqual(["guest has 3 messages", "wrong password", "timed out"]);
  for (const [marker, index, code] of [
    ["try.result", 0, "_result_result2_result3"],
    ["on break", 0, "const _failure = _failed;"],
    ["try.result", 1, "_failure"],
  ]) {
    await sourceBox(page).press("ControlOrMeta+Home");
    await waitFor(() => page.locator("#output .active-check").count()).toBe(0);
    await page.locator("#source .marker", { hasText: marker }).nth(index).click();
    await waitFor(() => textOf(page, "#output .active-check")).toContain(code);
  }
});

test.each(["(", "[", "{", '"', "'", "`", "([{"])("Backspace takes back %s with what closed it", async (typed) => {
  const page = await open(url);
  await enter(page, "a = ");
  await page.keyboard.type(typed);
  expect((await linesOf(page, "source"))[0]).toHaveLength("a = ".length + 2 * typed.length);
  for (let left = typed.length; left > 0; left--) await page.keyboard.press("Backspace");
  expect(await linesOf(page, "source")).toEqual(["a = "]);
});

test("an error is underlined in place, with its message, and stops Run", async () => {
  const page = await open(url);
  await enter(page, "break if a {\n  const b = try c();\n}");
  await waitFor(() => textOf(page, "#error")).toMatch(/^Line 2: try marks a whole statement.*no exception\.$/);
  expect(await textOf(page, ".cm-lintRange-error")).toBe("try");
  expect(await run(page, "Not run")).toEqual([await textOf(page, "#error")]);
});

test("a mark in an expression gets our message with no block around it", async () => {
  const page = await open(url);
  await enter(page, "const x = try f();");
  await waitFor(() => textOf(page, "#error")).toContain("Line 1: ");
  expect(await textOf(page, "#error")).toContain("try marks a whole statement");
});

test("a message shows its code as code, in the banner and in the tooltip", async () => {
  const page = await open(url);
  await enter(page, "break if a {\n  const b = try c();\n}");
  await page.locator(".cm-lintRange-error").hover();
  for (const place of ["#error", ".cm-tooltip-lint"]) {
    await waitFor(() => page.locator(`${place} code`).allTextContents()).toEqual([
      "try",
      "break if",
      "try const x = f()",
      "x",
    ]);
    expect(await textOf(page, place)).not.toContain("`");
  }
});

test("an error leaves the line being typed in view", async () => {
  const page = await open(url, { viewport: { width: 1366, height: 768 } });
  await enter(page, `${"a();\n".repeat(40)}break if a { try b(); } `);
  await page.keyboard.type("const c = try d();");
  await waitFor(() => textOf(page, "#error")).toContain("Line 41: try marks");
  expect(await isInView(page.locator("#source .cm-line").last())).toBe(true);
  expect(await isInView(page.locator("#error"))).toBe(true);
});

test("an error in code without the syntax is shown too", async () => {
  const page = await open(url);
  await enter(page, "a();\nb(;");
  await waitFor(() => textOf(page, "#error")).toBe("Line 2: Unexpected token");
});

describe("in JavaScript mode", () => {
  const HINT = "This looks like TypeScript.";

  test("TypeScript gets a hint, and other errors get none", async () => {
    const page = await open(url);
    await page.getByLabel("Language").selectOption("js");
    const cases = [
      ["const a: number = 1;", true],
      ["interface A { b: 1 }", true],
      ["enum A { B }", true],
      ["type A = 1;", true],
      ["function f(): void {}", true],
      ["class A<T> { private b; }", true],
      ["function f(a: string) { halfTyped(", true],
      ["break if a { try const b = c as D; }", true],
      ["const a = ;", false],
      ["function f(a)", false],
      ["break if a { b(); }", false],
    ];
    for (const [index, [code, isTypeScript]] of cases.entries()) {
      await enter(page, "//\n".repeat(index) + code);
      await waitFor(() => textOf(page, "#error")).toContain(`Line ${index + 1}:`);
      expect((await textOf(page, "#error")).includes(HINT), code).toBe(isTypeScript);
    }
  });

  test("the hint switches the language", async () => {
    const page = await open(url);
    await page.getByLabel("Language").selectOption("js");
    await page.getByRole("button", { name: "Switch to TypeScript" }).press("Enter");
    expect([await page.getByLabel("Language").inputValue(), await textOf(page, "#error")]).toEqual(["ts", ""]);
    expect((await run(page)).at(-1)).toBe(LAST_LINES.Handshake);
  });
});

describe("a run-time error", () => {
  test.each([
    ["js", "function f(\n  a\n) {}"],
    ["ts", "enum E { A,\n  B } interface I {\n  a: 1 }"],
  ])("has its line in %s", async (language, threeLines) => {
    const source = `${threeLines}
      break if false ||
        false {
        try setTimeout(() => null.a, 1);
        try setTimeout(() => { throw"timer" }, 2);
        try setTimeout(async () => JSON.parse("{"), 50);
        try setTimeout(async () => { await 0; throw (0, { code: 1 }); }, 100);
        try setTimeout(() => Promise.reject(RangeError("rejected")), 150);
        try setTimeout(() => Promise.reject("bare"), 200);
      } on break {}
      throw "top";`;
    expect((await outputOf(source, { language, ending: "Failed" })).sort()).toEqual([
      "Line 10: Uncaught RangeError: rejected",
      "Line 13: Uncaught top",
      expect.stringMatching(/^Line 6: Uncaught TypeError/),
      "Line 7: Uncaught timer",
      expect.stringMatching(/^Line 8: Uncaught SyntaxError/),
      "Line 9: Uncaught { code: 1 }",
      "Uncaught bare",
    ]);
  });

  test("keeps its line after a condition whose copies span lines", async () => {
    const source = `break if [1].some((item) => {
        return item > 1;
      }) {
        try console.assert(false);
        try console.trace();
      }
      missing();`;
    expect(await outputOf(source, { ending: "Failed" })).toEqual([
      "Line 4: Assertion failed",
      "Trace\n  at line 5",
      "Line 7: Uncaught ReferenceError: missing is not defined",
    ]);
  });

  test("is shown even if it comes from no line", async () => {
    const source = 'Promise.reject("first"); await createImageBitmap(new Blob(["no image"]));';
    expect((await outputOf(source, { ending: "Failed" })).sort()).toEqual([
      expect.stringMatching(/^Uncaught InvalidStateError/),
      "Uncaught first",
    ]);
  });

  test("leads to its line", async () => {
    const page = await open(url);
    await enter(page, `\n\n  missing();${"\n".repeat(80)}`);
    expect(await run(page, "Failed")).toEqual(["Line 3: Uncaught ReferenceError: missing is not defined"]);
    await page.getByRole("button", { name: "Line 3" }).click();
    await page.keyboard.type("here");
    await waitFor(() => isInView(page.locator("#source .cm-line", { hasText: "heremissing" }))).toBe(true);
  });

  test.each(
    [
      ["js", "<a />;", "JSX compiles, but does not run"],
      ["js", 'import a from "a";', "An import compiles"],
      ["ts", "@a class A {}", "A decorator compiles"],
      ["ts", "namespace A { export const b = 1; }", "A namespace with values compiles"],
      ["js", "return;", "SyntaxError: 'return' outside of function"],
      ["js", "/(/;", "Uncaught SyntaxError: Invalid regular expression", "Failed"],
    ].map(([language, code, message, ending = "Not run"]) => ({ language, code, message, ending })),
  )("has its line for $code", async ({ code, message, ...options }) => {
    expect(await outputOf(`console.log(1);\n${code}`, options)).toEqual([
      expect.stringContaining(`Line 2: ${message}`),
    ]);
  });

  test("is not what imports and namespaces of types lead to", async () => {
    const source = 'import { A } from "a"; namespace B { export type C = A; } console.log(1 as B.C);';
    expect(await outputOf(source, { language: "ts" })).toEqual(["1"]);
  });
});

describe("the console", () => {
  /** Runs the calls as one program, a line each. */
  async function expectOutput(...calls) {
    expect(await outputOf(calls.map(([code]) => `${code};`).join("\n"))).toEqual(
      calls.flatMap((call) => call.slice(1)),
    );
  }

  test("has each method", () =>
    expectOutput(
      ['console.log("gone"); console.clear()'],
      ['console.assert(true, "no"); console.assert(0, "%d left", 2)', "Line 2: Assertion failed: 2 left"],
      ['function f() { console.trace("here") }'],
      ["f()", "Trace: here\n  at f (line 3)\n  at line 4"],
      ['console.count(); console.count("a"); console.count()', "default: 1", "a: 1", "default: 2"],
      ['console.countReset(); console.count(); console.countReset("b")', "default: 1", 'Count for "b" does not exist'],
      ['console.time("t"); console.timeLog("t", [1])', expect.stringMatching(/^t: [\d.]+ ms \[1\]$/)],
      ['console.timeEnd("t")', expect.stringMatching(/^t: [\d.]+ ms$/)],
      ['console.timeEnd("t")', 'Timer "t" does not exist'],
      ["console.info(1); console.debug(2); console.dirxml(3); console.warn(4); console.error(5)", ..."12345"],
      ["console.dir({ a: { b: 1 } }, { depth: 0 })", "{ a: … }"],
      [
        'console.table([{ a: 1 }, { a: 22, b: "x" }])',
        '(index) │ a  │ b\n────────┼────┼────\n0       │ 1  │\n1       │ 22 │ "x"',
      ],
      ['console.table({ k: { a: 1, b: 2 } }, ["b"])', "(index) │ b\n────────┼──\nk       │ 2"],
      ['console.table(new Set([7])); console.table("text")', "(index) │ Values\n────────┼───────\n0       │ 7", "text"],
    ));

  test("fills in format specifiers", () =>
    expectOutput(
      ['console.log("%s has %d, %i and %f", "a", 1.5, "2px", "2.5", "more")', "a has 1, 2 and 2.5 more"],
      ['console.log("%cred %o %O", "color: red", "a", { b: 1 })', 'red "a" { b: 1 }'],
      ['console.log("%s 100%% %s %x", "%d"); console.log("100%%")', "%d 100% %s %x", "100%%"],
    ));

  test("shows values, as text", () =>
    expectOutput(
      ['const a = new Map(); console.log("<b>x</b>", a.set(1n, a))', "<b>x</b> Map { 1n => [Circular] }"],
      ["console.log(-0, new Date(0), new Uint8Array(2))", "-0 1970-01-01T00:00:00.000Z Uint8Array [0, 0]"],
      [
        'console.log({ "a b": 1, [Symbol("c")]: 2, get d() { throw 1 } })',
        '{ "a b": 1, d: [Accessor], [Symbol(c)]: 2 }',
      ],
      ['console.log(Error("a", { cause: 1 }), Promise.resolve())', "Error: a { cause: 1 } Promise { … }"],
      ["console.log(Array(1e9))", expect.stringMatching(/undefined, … 999999900 more\]$/)],
      ["console.log(new Proxy({}, { ownKeys() { throw 1 } }), Object.create(null))", "[Unreadable] {}"],
    ));

  test("indents groups", async () => {
    const page = await open(url);
    await enter(
      page,
      `console.groupEnd(); console.group("a"); console.groupCollapsed("b"); console.log("c");
       console.groupEnd(); console.log("d"); console.groupEnd(); console.log("e");`,
    );
    expect(await run(page)).toEqual([..."abcde"]);
    const indents = await page
      .locator("#console div")
      .evaluateAll((entries) => entries.map((entry) => parseFloat(globalThis.getComputedStyle(entry).paddingLeft)));
    expect(indents.map((indent) => Math.round(indent / indents[1]))).toEqual([0, 1, 2, 1, 0]);
  });
});

test("it says how to install, as the README does", async () => {
  const page = await open(url);
  await page.getByRole("button", { name: "Install" }).click();
  expect(await isInView(page.getByText("npm install --save-dev babel-plugin-break-if"))).toBe(true);
  const readme = readFileSync(join(root, "README.md"), "utf8").replace(/\s+/g, " ");
  const facts = [
    ...(await page.locator("#installing code").allTextContents()),
    ...(await page.locator("#installing").innerText()).match(/\S+ \d+\.\d+/g),
  ];
  expect(facts.filter((fact) => !readme.includes(fact))).toEqual([]);
});

test("choosing an example loses no code, and undo does not leave a program", async () => {
  const page = await open(url);
  await enter(page, "mine();");
  await page.getByLabel("Example").selectOption({ label: "Progress counter (try)" });
  await waitFor(() => page.url()).toContain("lang=js");
  await sourceBox(page).press("ControlOrMeta+z");
  expect((await linesOf(page, "source"))[0]).toBe("let done = 0;");
  await page.goBack();
  await waitFor(() => linesOf(page, "source")).toEqual(["mine();"]);
  expect(await page.getByLabel("Language").inputValue()).toBe("ts");
});

test("an endless loop is stopped, and the page stays usable", async () => {
  const page = await open(url);
  await enter(page, "for (;;) console.log(1);");
  expect((await run(page, "Stopped after 5 s")).at(-1)).toBe("Only the first 1000 messages are shown.");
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
  expect([await other.getByLabel("Language").inputValue(), await textOf(other, "#entries"), workers]).toEqual([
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

const releasedLinks = JSON.parse(readFileSync(join(root, "fixtures/released-links.json"), "utf8"));

test.each(releasedLinks)("a released $lang link opens, and runs", async ({ fragment, lang, source }) => {
  const page = await open(url + fragment);
  await waitFor(() => linesOf(page, "source")).toEqual(source.split("\n"));
  expect(await page.getByLabel("Language").inputValue()).toBe(lang);
  expect(await run(page)).toEqual([{ js: "héllo ✓ 😀 2", ts: "out.txt" }[lang]]);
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
  expect(await textOf(page, "#output .cm-line")).toContain("_onBreak");
});

test("the keyboard reaches every part, and runs", async () => {
  const page = await open(url);
  const stops = [];
  for (let i = 0; i < 10; i++) {
    await page.keyboard.press("Tab");
    stops.push(
      await page.evaluate(
        "(({ ariaLabel, id, name, text }) => ariaLabel || id || name || text)(document.activeElement)",
      ),
    );
  }
  expect(stops).toEqual([
    "Language reference",
    "install",
    "example",
    "language",
    "share",
    "run",
    "Source code",
    "view",
    "Compiled code",
    "Console output",
  ]);

  await enter(page, "console.log(1)");
  await page.keyboard.press("Control+Enter");
  await waitFor(() => textOf(page, "#entries")).toBe("1");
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

test.each([
  { width: 390, height: 664 },
  { width: 750, height: 342 },
])("a phone of $width × $height shows a tapped keyword with its check, and the output", async (viewport) => {
  const page = await open(url, { viewport, isMobile: true, hasTouch: true });
  for (const [index, check] of [
    [4, "_result3.error"],
    [2, "_result.error"],
  ]) {
    await run(page);
    expect(await isInView(page.locator("#console div").last())).toBe(true);

    const marker = page.locator("#source .marker").nth(index);
    await marker.tap();
    await waitFor(() => textOf(page, "#output .active-check")).toContain(check);
    await waitFor(() => isInView(page.locator("#output .active-check").first())).toBe(true);
    expect(await isInView(marker)).toBe(true);
    // Focus would bring up the keyboard, over the check.
    expect(await page.locator(".cm-focused").count()).toBe(0);
  }
  await page.getByRole("heading", { name: "Console" }).tap();
  expect(await isInView(page.locator("#console div").last())).toBe(true);
  await page.locator("#source .cm-line", { hasText: "HELLO" }).first().getByText("nonce").tap();
  await waitFor(() => page.locator("#source .cm-focused").count()).toBe(1);
});

test("a phone's first screen shows the syntax of each example", async () => {
  const page = await open(url, { viewport: { width: 375, height: 630 }, isMobile: true, hasTouch: true });
  const showsKeyword = (index) => waitFor(() => isInView(page.locator("#source .marker").nth(index))).toBe(true);
  // These are `break if`, `try.result` and the first `try`.
  for (const index of [0, 1, 2]) await showsKeyword(index);
  for (const title of await page.locator("#example option:enabled").allTextContents()) {
    await page.getByLabel("Example").selectOption(title);
    await showsKeyword(0);
  }
});

test("the time limit does not count loading", async () => {
  const page = await open(url);
  await page.getByLabel("Example").selectOption({ label: "Result-style errors (try)" });
  // The type stripper is fetched on the first run.
  await page.route("**/*.js", (route) => void setTimeout(() => route.continue(), 5500));
  expect((await run(page)).at(-1)).toBe(LAST_LINES.Result);
});

test("the dev server serves it too, without a reload", async () => {
  const server = await devServer();
  const knownAtStart = await knownPackages(server);
  const page = await open(addressOf(server));
  // A package that is found only now reloads the page, at any moment.
  expect(await knownPackages(server)).toEqual(knownAtStart);
  expect(await run(page)).toEqual(["guest has 3 messages", "wrong password", "timed out"]);
  await enter(page, "\nmissing();");
  expect(await run(page, "Failed")).toEqual(["Line 2: Uncaught ReferenceError: missing is not defined"]);
  expect(await knownPackages(server)).toEqual(knownAtStart);
});

test.each([
  ["built page", () => url],
  ["dev server", () => devServer().then(addressOf)],
])("a program on the %s reaches its own server, and no other", async (_name, serve) => {
  const requests = [];
  const other = createHttpServer((request, response) => {
    requests.push(request.url);
    response.writeHead(200, { "Access-Control-Allow-Origin": "*", "Content-Type": "text/javascript" }).end();
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void other.close());
  await once(other, "listening");
  const host = `127.0.0.1:${other.address().port}`;

  const own = await serve();
  // A static host would send none.
  if (own === url) expect((await fetch(url)).headers.has("Content-Security-Policy")).toBe(false);
  const page = await open(own);
  await enter(
    page,
    `const opened = (source) => new Promise((onopen, onerror) => Object.assign(source, { onopen, onerror }));
    const results = await Promise.allSettled([
      fetch("${own}"),
      fetch("http://${host}/fetch"),
      import("http://${host}/import"),
      opened(new EventSource("http://${host}/events")),
      opened(new WebSocket("ws://${host}/socket")),
    ]);
    console.log(results.map(({ status }) => status).join());`,
  );
  expect(await run(page)).toContain("fulfilled,rejected,rejected,rejected,rejected");
  await waitFor(() => textOf(page, "#console")).toContain(`Blocked http://${host}/fetch: a program can make requests`);
  expect(requests).toEqual([]);
  // The browser itself does reach it.
  await page.goto(`http://${host}/control`);
  expect(requests).toContain("/control");
});

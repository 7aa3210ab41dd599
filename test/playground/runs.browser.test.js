// How a run ends, and what a flood of output does to the page.
import { describe, expect, test } from "vitest";
import { useBrowser } from "../support/browser.js";
import { enter, isInView, run, serveBuild, textOf, waitFor } from "../support/playground.js";

const open = useBrowser();
const url = await serveBuild();

async function openWith(source) {
  const page = await open(url);
  await enter(page, source);
  return page;
}

const FLOOD = "for (let i = 0; i < 2000; i++) console.log(i);";
const FAILED = "The program failed with an uncaught error.";
const STOPPED = "Stopped after 5 s";
const stoppedAs = (reason) => `The program was stopped after 5 s: ${reason}.`;

describe("an uncaught error is shown", () => {
  test.each([
    ["a throw", 'throw "late";'],
    ["a timer", 'setTimeout(() => { throw "late"; });'],
    ["a rejection", '(async () => { throw "late"; })();'],
  ])("past the message limit, from %s", async (_name, crash) => {
    const output = await run(await openWith(`${FLOOD}\n${crash}`), "Failed");
    expect(output.slice(999)).toEqual(["999", "Only the first 1000 messages are shown.", "Line 2: Uncaught late"]);
  });

  test("up to a limit of its own, which does not hold for the top level", async () => {
    const page = await openWith(
      `for (let i = 0; i < 500; i++) reportError(Error(i));\nconsole.log("alive");\nthrow "x".repeat(9000);`,
    );
    expect((await run(page, "Failed")).slice(99)).toEqual([
      "Line 1: Uncaught Error: 99",
      "Only the first 100 uncaught errors are shown.",
      "alive",
      expect.stringMatching(/^Line 3: Uncaught x{4991}…$/),
    ]);
  });

  test("from json(), though the top level does not await it", async () => {
    const page = await openWith(
      `async function main(text) {\n  console.log(await new Response(text).json());\n}\nawait main("[1]"); main("{");`,
    );
    expect(await run(page, "Failed")).toEqual(["[1]", expect.stringMatching(/^Line 2: Uncaught SyntaxError/)]);
  });

  test("after console.clear()", async () => {
    const page = await openWith('console.log(1); setTimeout(() => { throw "kept"; }); setTimeout(console.clear, 20);');
    expect(await run(page, "Failed")).toEqual(["Line 1: Uncaught kept"]);
  });
});

test.each([
  ["an error at the top level", "missing();", "Failed", FAILED],
  ["an error above much output", `reportError(Error()); ${FLOOD}`, "Failed", FAILED],
  ["a call of the worker's close()", "close();", "Failed", FAILED],
  ["an endless loop", "for (;;);", STOPPED, stoppedAs("it was still computing")],
  ["an endless await", "await new Promise(() => {});", STOPPED, stoppedAs("a top-level await had not settled")],
  ["an interval", "setInterval(() => {}, 50);", STOPPED, stoppedAs("a timer was still pending")],
  [
    "an interval that throws",
    "setInterval(() => missing());",
    "Failed, and stopped after 5 s",
    "The program failed with an uncaught error, and was stopped after 5 s: a timer was still pending.",
  ],
  ["an error in the source", "a(;", "Not run", "The program was not run."],
  ["an import", 'import "a";', "Not run", "The program was not run."],
])("a run with %s says how it ended", async (_name, source, state, ending) => {
  const page = await openWith(source);
  const colourOfState = () => page.evaluate('getComputedStyle(document.getElementById("run-state")).color');
  await run(page, state);
  expect(await isInView(page.getByRole("log").getByText(ending))).toBe(true);
  const colour = await colourOfState();

  await enter(page, 'console.error("no failure");');
  await run(page, "Finished");
  expect((await textOf(page, "#console")).trim()).toBe("no failure");
  expect(await colourOfState()).not.toBe(colour);
});

describe("after it has finished", () => {
  /** Nothing tracks a request, so the program is finished before `code` runs. */
  async function runLate(code) {
    const page = await openWith(
      `onmessage = () => console.log("heard");\nfetch("${url}late").then(() => { ${code} });`,
    );
    const request = new Promise((resolve) => page.context().route("**/late", resolve));
    await run(page, "Finished");
    await (await request).fulfill({ body: "" });
    return page;
  }

  test.each([
    ["missing();", "Failed", FAILED],
    ["for (;;);", STOPPED, stoppedAs("it was still computing")],
    ["setInterval(() => {}, 50);", STOPPED, stoppedAs("a timer was still pending")],
  ])("a program that goes on with %s does not stay finished", async (code, state, ending) => {
    const page = await runLate(code);
    await waitFor(() => textOf(page, "#run-state")).toBe(state);
    expect(await textOf(page, "#ending")).toBe(ending);
  });

  test("an idle program stays finished at the time limit", async () => {
    const page = await runLate('console.log("late");');
    await waitFor(() => page.workers()).toEqual([]);
    expect([await textOf(page, "#run-state"), await textOf(page, "#entries")]).toEqual(["Finished", "late"]);
  });
});

test.each([
  ["1,000 lines", "for (let i = 0; i < 1000; i++) console.log(i);", "Finished"],
  ["an endless loop that logs", "for (;;) console.log(1);", STOPPED],
  ["an endless loop that clears", "for (;;) { console.clear(); console.log(1); }", STOPPED],
  ["an endless loop of errors", "for (;;) reportError(Error());", "Failed, and stopped after 5 s"],
])("%s: the page is laid out far less often than it prints", async (_name, source, state) => {
  const page = await openWith(source);
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable");
  const layouts = async () =>
    (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "LayoutCount").value;
  const before = await layouts();
  await run(page, state);
  expect(await isInView(page.locator("#console div").last())).toBe(true);
  expect((await layouts()) - before).toBeLessThan(80);
});

test("the console starts at its top, and each run follows its end", async () => {
  const page = await openWith("console.log(1);");
  await run(page);
  const topOf = async (selector) => (await page.locator(selector).boundingBox()).y;
  expect((await topOf("#console div")) - (await topOf("#console"))).toBeLessThan(12);

  await enter(page, FLOOD);
  await run(page);
  await page.locator("#console div").first().scrollIntoViewIfNeeded();
  expect(await isInView(page.locator("#console div").last())).toBe(false);
  await run(page);
  expect(await isInView(page.locator("#console div").last())).toBe(true);
});

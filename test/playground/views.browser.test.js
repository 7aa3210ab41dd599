// The compiled and the ejected code, and how they follow the source.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { useBrowser } from "../support/browser.js";
import { breakIf } from "../support/cli.js";
import { root } from "../support/hosts.js";
import {
  enter,
  fragmentOf,
  isInView,
  linesOf,
  run,
  serveBuild,
  sourceBox,
  textOf,
  waitFor,
} from "../support/playground.js";
import { createProject } from "../support/project.js";

const open = useBrowser();
const url = await serveBuild();

const PHONE = { viewport: { width: 340, height: 664 }, isMobile: true, hasTouch: true };
const choose = (page, view) => page.getByRole("radio", { name: view }).check();

/** The editor has no element for a line that is far out of view. */
async function shows(page, text) {
  const line = page.locator("#output .cm-line", { hasText: text });
  return (await line.count()) > 0 && isInView(line.first());
}

async function press(page, key, times) {
  for (let left = times; left > 0; left--) await page.keyboard.press(key);
}

describe.each(["Compiled", "Ejected"])("the %s view", (view) => {
  const calls = (name) => Array.from({ length: 60 }, (_, index) => `${name}${index}();\n`).join("");
  // The copies of this condition add lines in both views.
  const LONG = `break if (() => {\n  return a;\n})() {\n${calls("try step")}}\n${calls("after")}last();`;

  async function openWith(source, options) {
    const page = await open(url, options);
    await choose(page, view);
    await enter(page, source);
    return page;
  }

  test.each([
    ["with the syntax", LONG],
    ["without the syntax", `${calls("step")}\n${calls("after")}last();`],
  ])("follows the cursor through code %s", async (_name, source) => {
    const page = await openWith(source);
    await waitFor(() => shows(page, "last()")).toBe(true);
    await press(page, "ArrowUp", 40);
    await waitFor(() => shows(page, "after20()")).toBe(true);
    await press(page, "ArrowUp", 51);
    await page.keyboard.press("End");
    await page.keyboard.type(" // typed");
    await waitFor(() => shows(page, "// typed")).toBe(true);
    expect(await shows(page, "step30()")).toBe(true);
  });

  test("follows the cursor while it is out of date", async () => {
    const page = await openWith(LONG);
    await waitFor(() => shows(page, "last()")).toBe(true);
    await page.keyboard.press("ControlOrMeta+Home");
    await page.keyboard.insertText(`) // ${"long ".repeat(200)}\n`);
    await waitFor(() => textOf(page, "#compiled-state")).toBe("Out of date");
    await page.keyboard.press("ControlOrMeta+End");
    await press(page, "ArrowUp", 50);
    await waitFor(() => shows(page, "after10()")).toBe(true);
  });

  test("follows to an empty line, and does not scroll the page", async () => {
    // So low that the page can scroll, and the view is below its edge.
    const page = await openWith(`${calls("a")}\n${calls("b")}`, { viewport: { width: 400, height: 330 } });
    await page.addStyleTag({ content: "body { min-height: 900px }" });
    await waitFor(() => textOf(page, "#output .cm-line")).toContain("b59");
    await press(page, "ArrowUp", 61);
    const isInPane = () =>
      page.locator("#output .cm-scroller").evaluate((pane) => {
        const line = [...pane.querySelectorAll(".cm-line")].find(({ textContent }) => textContent === "b0();");
        const [inner, outer] = [line?.previousSibling, pane].map((one) => one?.getBoundingClientRect());
        return inner?.top >= outer.top && inner.bottom <= outer.bottom;
      });
    await waitFor(isInPane).toBe(true);
    expect(await isInView(page.locator("#source .cm-line", { hasText: "b0()" }))).toBe(true);
  });

  test("follows within a line that is higher than the pane", async () => {
    const page = await openWith(`f(${"1, ".repeat(600)}"end");`, PHONE);
    await waitFor(() => textOf(page, "#output .cm-line")).toContain('"end"');
    await waitFor(() => isInView(page.locator("#output").getByText('"end"'))).toBe(true);
  });

  test("shows no other program's code for a link with an error", async () => {
    const page = await open(url + fragmentOf("break if a {"));
    await choose(page, view);
    await waitFor(() => textOf(page, "#error")).toContain("Line 1");
    expect(await linesOf(page, "output")).toEqual([""]);
    expect(await textOf(page, "#compiled-state")).toBe("Not compiled");
  });

  const STEPS = "break if a {\nstep:\none();\nstep:\ntry two();\nstep:\nstep:\nreturn three();\n}";
  const HANDLER = "break if a {\ntry one();\ntry two();\n} on break {\nthrow failure;\n}";
  const CHECK = /^if \(a\) (return|break \w+);$/;

  // The number says which of the source's keywords is clicked.
  test.each([
    ["the first step:", STEPS, 1, CHECK],
    ["a step: that ends in a mark", STEPS, 2, CHECK],
    ["an empty step:", STEPS, 4, /if \(a\)/],
    ["a step: that ends in a jump", STEPS, 5, /^return three\(\);$/],
    ["a try before a handler", HANDLER, 1, /^if \(a\) (throw failure|break \w+);$/],
    ["on break", HANDLER, 3, /^(throw failure;)+$/],
    ["an empty on break", "break if a { try one(); } on break {}", 2, /if \(a\)/],
    ["a block without a check", "break if a { step: return one(); }", 0, /return one\(\);/],
    ["a try.result that is never read", "break if try.result { step: return one(); }", 1, /return one\(\);/],
    ["continue> with an update", "for (;; one()) { continue> }", 0, /^one\(\);$/],
  ])("highlights what %s became", async (_name, body, index, code) => {
    const page = await openWith(`function f() {\n${body}\n}`);
    await waitFor(() => textOf(page, "#output .cm-line")).toContain("one()");
    await page.locator("#source .marker").nth(index).click();
    await waitFor(() => textOf(page, "#output .active-check")).toMatch(code);
  });

  test("has followed the cursor when it unfolds on a phone", async () => {
    const page = await openWith(`${calls("// a")}${calls("// b")}`, PHONE);
    await run(page);
    await sourceBox(page).focus();
    await press(page, "ArrowUp", 90);
    await page.getByRole("radio", { name: view }).tap();
    await waitFor(() => shows(page, "a30()")).toBe(true);
  });
});

describe("the ejected view", () => {
  test("shows what the command line writes, for each example", async () => {
    const folder = join(root, "playground/examples");
    const sources = Object.fromEntries(
      readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]),
    );
    const project = createProject(sources);
    await breakIf(project, ["compile", ...Object.keys(sources), "--write"]);

    const page = await open(url, { viewport: { width: 1400, height: 2000 } });
    await choose(page, "Ejected");
    for (const [name, source] of Object.entries(sources)) {
      const written = project.read(name);
      expect(written).not.toBe(source);
      await page.getByLabel("Language").selectOption(name.slice(-2));
      await enter(page, source);
      await waitFor(() => linesOf(page, "output")).toEqual(written.split("\n"));
    }
  });

  const SOURCE = "function f(a) {\n  break if a {\n    try g();\n  }\n}";

  test("is reached by keyboard, has its name, and keeps the highlight", async () => {
    const page = await open(url);
    await enter(page, SOURCE);
    await page.locator("#source .marker", { hasText: /^try$/ }).click();
    await waitFor(() => textOf(page, "#output .active-check")).toBe("if (a) break _breakIf;");
    await page.keyboard.press("Tab");
    await page.keyboard.press("ArrowRight");
    expect(await page.getByRole("radiogroup").getByRole("radio", { name: "Ejected" }).isChecked()).toBe(true);
    expect(await page.getByRole("textbox", { name: "Ejected code" }).textContent()).not.toContain("_breakIf");
    expect(await textOf(page, "#output .active-check")).toBe("if (a) return;");
    await page.keyboard.press("ArrowLeft");
    expect(await page.getByRole("textbox", { name: "Compiled code" }).textContent()).toContain("_breakIf");
  });

  test("shows the last source that compiled, and says that it is out of date", async () => {
    const page = await open(url);
    await enter(page, SOURCE);
    await waitFor(() => textOf(page, "#output .cm-line")).toContain("g();");
    await page.keyboard.type(")");
    await choose(page, "Ejected");
    expect(await textOf(page, "#output .cm-line")).toContain("if (a) return;");
    expect(await textOf(page, "#compiled-state")).toBe("Out of date");
    await sourceBox(page).press("Backspace");
    await waitFor(() => textOf(page, "#compiled-state")).toBe("What --write leaves");
  });

  test("changes neither what runs nor the link", async () => {
    const page = await open(url);
    await enter(page, `${SOURCE}\nconsole.log(String(f));`);
    await waitFor(() => page.url()).toContain("#v=1");
    const link = page.url();
    await choose(page, "Ejected");
    expect(await run(page)).toEqual([expect.stringContaining("break _breakIf")]);
    expect(page.url()).toBe(link);
  });

  test("shows a tapped keyword's check on a phone", async () => {
    const page = await open(url, PHONE);
    await run(page);
    await page.getByRole("radio", { name: "Ejected" }).tap();
    await page.locator("#source .marker").nth(4).tap();
    await waitFor(() => textOf(page, "#output .active-check")).toContain("inboxResult.error");
    await waitFor(() => isInView(page.locator("#output .active-check").first())).toBe(true);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(340);
  });
});

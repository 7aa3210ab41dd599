// No way of leaving a program loses it.
import { describe, expect, test } from "vitest";
import { useBrowser } from "../support/browser.js";
import { enter, fragmentOf, linesOf, serveBuild, sourceBox, textOf, waitFor } from "../support/playground.js";

const open = useBrowser();
const url = await serveBuild();

const firstLine = (page) => waitFor(async () => (await linesOf(page, "source"))[0]);
const chooseExample = (page) => page.getByLabel("Example").selectOption({ label: "Progress counter (try)" });
const referenceLink = (page) => page.getByRole("link", { name: "Language reference" });

/** The page's timers stand still, so the address is behind the typing until the test lets them run. */
async function openPaused(fragment = "") {
  const page = await open();
  await page.clock.install({ time: 0 });
  await page.goto(url + fragment);
  await page.clock.pauseAt(3_600_000);
  return page;
}

async function typeAtStart(page, text) {
  await sourceBox(page).press("ControlOrMeta+Home");
  await page.keyboard.insertText(text);
}

describe("right after a key", () => {
  test("a reload keeps the source and the language, and the address catches up", async () => {
    const page = await openPaused();
    await page.getByLabel("Language").selectOption("js");
    await enter(page, "mine();");
    await page.reload();
    await firstLine(page).toBe("mine();");
    expect(await page.getByLabel("Language").inputValue()).toBe("js");
    await waitFor(() => page.url()).toBe(url + fragmentOf("mine();"));
  });

  test("Back and Forward each find their own program", async () => {
    const page = await openPaused();
    await enter(page, "mine();");
    await chooseExample(page);
    await waitFor(() => page.url()).toContain("lang=js");
    await typeAtStart(page, "x");
    await page.goBack();
    await page.clock.runFor(1000);
    await firstLine(page).toBe("mine();");
    await typeAtStart(page, "y");
    await page.goForward();
    await firstLine(page).toBe("xlet done = 0;");
    await page.goBack();
    await firstLine(page).toBe("ymine();");
  });

  test.each([
    ["a link", () => url + fragmentOf("theirs();"), "theirs();"],
    ["another page", () => `${url}docs/language.html`, undefined],
  ])("Back from %s finds the program", async (_name, address, line) => {
    const page = await openPaused();
    await enter(page, "mine();");
    await page.goto(address());
    await firstLine(page).toBe(line);
    await page.goBack();
    await firstLine(page).toBe("mine();");
  });
});

test("a new tab finds the program of a tab that was closed right after a key", async () => {
  const page = await openPaused();
  await enter(page, "mine();");
  const other = await page.context().newPage();
  await page.close();
  await other.goto(url);
  await firstLine(other).toBe("mine();");
});

test("a link opens its own program, and a damaged one does not replace the latest", async () => {
  const page = await open(url);
  await enter(page, "mine();");
  const other = await page.context().newPage();
  await other.goto(`${url}#v=1`);
  await waitFor(() => textOf(other, "#notice")).toContain("damaged");
  await sourceBox(other).click();
  await other.goto(`${url}index.html`);
  await firstLine(other).toBe("mine();");
  await other.goto(url + fragmentOf("theirs();"));
  await firstLine(other).toBe("theirs();");
});

test("Back to the address without a link shows the first example again", async () => {
  const page = await open(url);
  const [example] = await linesOf(page, "source");
  await page.goto(url + fragmentOf("theirs();"));
  await firstLine(page).toBe("theirs();");
  await page.goBack();
  await firstLine(page).toBe(example);
});

test("the address holds the program where storage is blocked", async () => {
  const page = await open();
  await page.addInitScript(`for (const name of ["localStorage", "sessionStorage"])
    Object.defineProperty(window, name, { get() { throw new DOMException("", "SecurityError"); } });`);
  await page.goto(url + fragmentOf("theirs();"));
  await firstLine(page).toBe("theirs();");
  await enter(page, "mine();");
  await waitFor(() => page.url()).toBe(url + fragmentOf("mine();"));
  await page.reload();
  await firstLine(page).toBe("mine();");
});

describe("the reference's link to the playground", () => {
  async function openSecondTab(page, source) {
    const other = await page.context().newPage();
    await other.goto(url);
    await enter(other, source);
  }

  test.each(["left", "middle"])("finds the program of the tab that a %s click came from", async (button) => {
    const page = await open(url);
    await enter(page, "mine();");
    await openSecondTab(page, "other();");
    const opened = page.context().waitForEvent("page");
    await referenceLink(page).click({ button });
    const reference = await opened;
    await reference.locator('main a[href^="errors.html"]').first().click();
    await reference.getByRole("link", { name: "Playground", exact: true }).click();
    await firstLine(reference).toBe("mine();");
    await waitFor(() => reference.url()).toContain("#v=1");

    await enter(reference, "copy();");
    await page.reload();
    await firstLine(page).toBe("mine();");
  });

  test("finds what was typed after the reference opened", async () => {
    const page = await open(url);
    const opened = page.context().waitForEvent("page");
    await referenceLink(page).click();
    const reference = await opened;
    await enter(page, "later();");
    await reference.getByRole("link", { name: "Playground", exact: true }).click();
    await firstLine(reference).toBe("later();");
  });

  test("opens the first example for a new visitor", async () => {
    const page = await open(`${url}docs/language.html`);
    await page.getByRole("link", { name: "Playground", exact: true }).click();
    await waitFor(() => page.getByLabel("Example").inputValue()).toContain("Handshake");
    expect(await textOf(page, "#notice")).toBe("");
  });
});

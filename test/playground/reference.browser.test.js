// The language reference that ships with the playground.
import { expect, test } from "vitest";
import { useBrowser } from "../support/browser.js";
import { codeBlocks } from "../support/docs.js";
import { addressOf, devServer, isInView, serveBuild } from "../support/playground.js";

const open = useBrowser();
const url = await serveBuild();

const SERVERS = [
  ["built page", () => url],
  ["dev server", () => devServer().then(addressOf)],
];

test.each(SERVERS)("the %s links to the reference", async (_name, serve) => {
  const playground = await open(await serve());
  const opened = playground.context().waitForEvent("page");
  await playground.getByRole("link", { name: "Language reference" }).click();
  const page = await opened;
  await page.waitForLoadState();
  expect(await page.title()).toBe("break if · The language");
  expect(await page.locator("pre").allTextContents()).toEqual(
    codeBlocks("docs/language.md").map(({ code }) => code.trimEnd()),
  );
  expect(await page.locator("main").innerText()).not.toMatch(/```|prettier-ignore|\| -/);

  await page.getByRole("link", { name: "on break" }).first().click();
  expect(await isInView(page.getByText("The handler runs once"))).toBe(true);
  await page.getByRole("link", { name: "Playground" }).click();
  await page.getByRole("button", { name: "Run" }).waitFor();
});

test.each(SERVERS)(
  "each page that the reference leads to on the %s fits a phone, with no dead link",
  async (_name, serve) => {
    const folder = `${await serve()}docs/`;
    const page = await open(undefined, { viewport: { width: 340, height: 700 } });
    const faults = [];
    page.on("request", (request) => request.url().startsWith(folder) || faults.push(request.url()));
    page.on("response", (response) => response.status() < 400 || faults.push(response.url()));

    const links = new Set([`${folder}language.html`]);
    const targets = new Set();
    for (const link of links) {
      const [address] = link.split("#");
      if (targets.has(address)) continue;
      await page.goto(address);
      const found = await page.locator("html").evaluate((html) => ({
        width: html.scrollWidth,
        ids: [...html.querySelectorAll("[id]")].map(({ id }) => id),
        hrefs: [...html.querySelectorAll("main a:not([href^=http])")].map(({ href }) => href),
        isWhole:
          !html.querySelector("script") && [...html.querySelectorAll("img")].every((image) => image.naturalWidth),
      }));
      expect(found, address).toMatchObject({ width: 340, isWhole: true });
      for (const target of [address, ...found.ids.map((id) => `${address}#${id}`)]) targets.add(target);
      for (const href of found.hrefs) links.add(href);
    }
    expect(links).toContain(`${folder}errors.html#shadowing`);
    expect([...faults, ...[...links].filter((link) => !targets.has(link))]).toEqual([]);
  },
);

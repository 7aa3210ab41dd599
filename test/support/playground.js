import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { build, createServer, preview } from "vite";
import { afterAll, expect, onTestFinished } from "vitest";
import { root } from "./hosts.js";
import { temporaryFolder } from "./project.js";

const config = { root: join(root, "playground"), logLevel: "error" };

export const addressOf = (server) => server.resolvedUrls.local[0];

/** Builds the page for a test file, and serves it from a folder, as a static host does. Gives its address. */
export async function serveBuild() {
  const built = { ...config, build: { outDir: temporaryFolder(afterAll) } };
  await build(built);
  const where = { base: "/some/folder/", appType: "mpa", preview: { host: "127.0.0.1", port: 0 } };
  const server = await preview({ ...built, ...where });
  afterAll(() => server.close());
  return addressOf(server);
}

export async function devServer() {
  const server = await createServer({ ...config, cacheDir: temporaryFolder(), server: { host: "127.0.0.1", port: 0 } });
  onTestFinished(() => server.close());
  return server.listen();
}

export const fragmentOf = (source) => `#v=1&lang=js&code=${deflateSync(source).toString("base64url")}`;

export const waitFor = (read) => expect.poll(read, { timeout: 60_000 });
export const sourceBox = (page) => page.getByRole("textbox", { name: "Source code" });
export const textOf = async (page, selector) => (await page.locator(selector).allTextContents()).join("");
export const linesOf = (page, id) => page.locator(`#${id} .cm-line`).allTextContents();

export async function enter(page, text) {
  await sourceBox(page).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

export async function run(page, ending = "Finished") {
  await page.getByRole("button", { name: "Run" }).click();
  await waitFor(() => textOf(page, "#run-state")).toBe(ending);
  return page.locator("#console div").allTextContents();
}

/** Whether all of an element is on the screen, and not scrolled out of its pane. */
export const isInView = (locator) =>
  locator.evaluate(
    (element) =>
      new Promise((resolve) => {
        const observer = new globalThis.IntersectionObserver(([entry]) => resolve(entry.intersectionRatio > 0.99));
        observer.observe(element);
      }),
  );

import { afterAll, beforeAll, onTestFinished } from "vitest";
import { launchChromium } from "./chromium.js";

/** One browser for a test file. Returns a function that opens a page for the current test. */
export function useBrowser() {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());
  return async (url, options) => {
    const context = await browser.newContext(options);
    onTestFinished(() => context.close());
    const page = await context.newPage();
    if (url) await page.goto(url);
    return page;
  };
}

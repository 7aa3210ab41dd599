// Retakes the README's picture. Run `npm run playground:build` first.
import { preview } from "vite";
import { launchChromium } from "../test/support/chromium.js";

const server = await preview({ root: "playground", preview: { host: "127.0.0.1", port: 0 } });
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1400, height: 920 }, deviceScaleFactor: 1.5 });
await page.goto(server.resolvedUrls.local[0]);
await page.getByRole("button", { name: "Run" }).click();
await page.getByText("Finished").waitFor();
await page.locator("#source .marker").nth(2).click();
await page.locator(".active-check").first().waitFor();
await page.screenshot({ path: "docs/playground.png" });
await browser.close();
await server.close();

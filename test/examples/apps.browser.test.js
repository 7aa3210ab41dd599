import { spawn } from "node:child_process";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { useBrowser } from "../support/browser.js";
import { cleanEnvironment, outputOf } from "../support/commands.js";
import { copyExample } from "../support/examples.js";
import { hosts } from "../support/hosts.js";
import { positionsOf } from "../support/positions.js";
import { JOB } from "../support/sample-app.js";

const open = useBrowser();
const VITE = "node_modules/vite/bin/vite.js";

function serve(project, command) {
  const server = spawn(process.execPath, [VITE, command, "--host", "127.0.0.1"], {
    cwd: project.folder,
    env: cleanEnvironment(),
  });
  onTestFinished(() => void server.kill());
  let log = "";
  return new Promise((resolve, reject) => {
    server.on("exit", () => reject(new Error(log)));
    for (const stream of [server.stdout, server.stderr]) {
      stream.on("data", (chunk) => {
        const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec((log += chunk)) ?? [];
        if (url) resolve({ url, log: () => log });
      });
    }
  });
}

async function publish(page, outcome) {
  await page.getByRole("button", { name: "Start" }).click();
  await page.getByText(outcome).waitFor();
  return page.getByRole("listitem").allTextContents();
}

describe.each([
  ["Vite 7", hosts.oldest],
  ["Vite 8", hosts.main],
])("the Vite example on %s", (_name, host) => {
  test("the build finishes a job, and cancels one between steps", async () => {
    const project = copyExample("vite", host);
    await outputOf(project.node([VITE, "build"]));
    const page = await open((await serve(project, "preview")).url);
    expect(await publish(page, "Published")).toEqual(["Resize", "Compress", "Upload", "Published"]);

    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 60_000);
    await page.getByRole("button", { name: "Start" }).click();
    await page.getByRole("button", { name: "Cancel" }).click();
    await page.clock.resume();
    await page.getByText("Cancelled").waitFor();
    expect(await page.getByRole("listitem").allTextContents()).toEqual(["Resize", "Cancelled"]);
  });

  test("the dev server starts cleanly, updates in place, runs a worker and shows an error", async () => {
    const project = copyExample("vite", host);
    project.write("src/worker.ts", `${JOB}postMessage(job(2));`);
    const server = await serve(project, "dev");
    const page = await open(server.url);
    await publish(page, "Published");
    expect(server.log()).not.toMatch(/error|fail|reloading/i);

    const source = project.read("src/App.tsx");
    project.write("src/App.tsx", source.replace("Publish a photo", "Edited"));
    await page.getByRole("heading", { name: "Edited" }).waitFor();
    expect(await page.getByRole("listitem").count()).toBe(4);

    const worker = `new Promise((resolve) => {
      new Worker("/src/worker.ts?worker_file&type=module", { type: "module" }).onmessage = ({ data }) => resolve(data);
    })`;
    expect(await page.evaluate(worker)).toBe("failed at 2");

    const broken = source.replace('outcome = "Published"', "try return");
    project.write("src/App.tsx", broken);
    const overlay = page.locator("vite-error-overlay");
    const [{ line, column }] = positionsOf(broken, "try return");
    expect(await overlay.locator(".message-body").textContent()).toContain("could never run");
    expect(await overlay.locator(".file").textContent()).toContain(`App.tsx:${line}:${column}`);
  });
});

test("the webpack example stops at the first failing step", async () => {
  const project = copyExample("webpack");
  await outputOf(project.node(["node_modules/webpack/bin/webpack.js"]));
  const page = await open(pathToFileURL(project.path("index.html")).href);
  for (const [address, answer] of [
    ["nowhere", "Write it as host:port."],
    ["a b:0", '"a b" is no host name.'],
    ["Example.org:443", "Port 443 on example.org."],
  ]) {
    await page.getByLabel("Server address").fill(address);
    expect(await page.locator("output").textContent()).toBe(answer);
  }
});

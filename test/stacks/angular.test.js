import { expect, test } from "vitest";
import { useBrowser } from "../support/browser.js";
import { outputOf } from "../support/commands.js";
import { createStackProject } from "../support/stacks.js";

const open = useBrowser();

const COMPONENT = `import { Component, signal } from "@angular/core";
import { bootstrapApplication } from "@angular/platform-browser";

@Component({
  selector: "app-sum",
  template: \`<button (click)="add('1', '2')">good</button><button (click)="add('1', 'x')">bad</button><output>{{ sum() }}</output>\`,
})
export class Sum {
  readonly sum = signal("");

  add(one: string, other: string): void {
    break if Number.isNaN(try.result) {
      try const left = Number(one);
      try const right = Number(other);
      this.sum.set(String(left + right));
    } on break {
      this.sum.set("not a number");
    }
  }
}

void bootstrapApplication(Sum);
`;

const build = {
  builder: "@angular/build:application",
  options: { browser: "src/main.ts", index: "src/index.html", tsConfig: "tsconfig.json", outputPath: "dist" },
};
const FILES = {
  "angular.json": {
    version: 1,
    cli: { analytics: false, cache: { enabled: false } },
    projects: { app: { projectType: "application", root: "", architect: { build } } },
  },
  "tsconfig.json": {
    compilerOptions: { strict: true, target: "es2022", module: "preserve", skipLibCheck: true },
    angularCompilerOptions: { strictTemplates: true },
    include: ["src"],
  },
  "src/index.html": "<!doctype html><html><head></head><body><app-sum></app-sum></body></html>",
  "src/main.ts": COMPONENT,
};

async function sumsShownBy(project) {
  const page = await open();
  await page.route("**/*", (route) =>
    route.fulfill({ path: project.path(`dist/browser${new URL(route.request().url()).pathname}`) }),
  );
  await page.goto("http://localhost/index.html");
  const shown = [];
  for (const name of ["good", "bad"]) {
    await page.getByRole("button", { name }).click();
    await expect.poll(() => page.textContent("output")).not.toBe(shown.at(-1) ?? "");
    shown.push(await page.textContent("output"));
  }
  return shown;
}

test("Angular builds a component with the syntax, which runs as it does once ejected", async () => {
  const project = createStackProject("angular", FILES);
  await outputOf(project.shell("break-if exec ng build"));
  const ours = await sumsShownBy(project);
  expect(ours).toEqual(["3", "not a number"]);

  await outputOf(project.shell("break-if compile src --write && ng build"));
  expect(await sumsShownBy(project)).toEqual(ours);
});

test("Angular reports a type error in a step at its place", async () => {
  const project = createStackProject("angular", { ...FILES, "src/main.ts": COMPONENT.replace("(other)", "(othe)") });
  const { status, stderr } = await project.shell("break-if exec ng build");
  expect(status).toBe(1);
  // esbuild counts columns from 0.
  expect(stderr).toMatch(/TS2552[^]*src\/main\.ts:14:31:/);
});

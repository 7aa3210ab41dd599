import { expect, test } from "vitest";
import { outputOf } from "../support/commands.js";
import { snippet } from "../support/docs.js";
import { JOB, JOB_JS, mainFor, OUTPUT } from "../support/sample-app.js";
import { createStackProject } from "../support/stacks.js";

function outputOfBundle(files, transformer, settings = "") {
  const app = createStackProject("metro", {
    "package.json": { name: "app" },
    "babel.config.js": 'module.exports = { presets: ["module:@react-native/babel-preset"], plugins: ["break-if"] };\n',
    "metro.config.js": `module.exports = {
      cacheStores: [],
      fileMapCacheDirectory: __dirname,
      maxWorkers: 1,
      resolver: { useWatchman: false },
      transformer: { babelTransformerPath: require.resolve("${transformer}"), ${settings} },
    };`,
    ...files,
  });
  return outputOf(app.shell("metro build index.js --platform ios --out bundle.js >&2 && node bundle.js"));
}

test("Metro needs only the Babel plugin", async () => {
  const files = { "index.js": mainFor("ts"), "job.ts": JOB };
  expect(await outputOfBundle(files, "@react-native/metro-babel-transformer")).toBe(OUTPUT);
});

test.each([
  ["a @flow file", `// @flow\n${JOB}`, ""],
  ["hermesParser", JOB_JS, "hermesParser: true"],
])("the documented transformer serves %s", async (_, job, settings) => {
  const files = {
    "transformer.cjs": snippet("docs/build-tools.md", "React Native", "transformer.cjs"),
    "index.js": mainFor("js"),
    "job.js": job,
  };
  expect(await outputOfBundle(files, "./transformer.cjs", settings)).toBe(OUTPUT);
});

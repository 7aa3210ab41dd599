// lodash-es, a real library without the syntax: all that the plugin costs is overhead.
import assert from "node:assert";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import forEsbuild from "babel-plugin-break-if/esbuild";
import forVite from "babel-plugin-break-if/vite";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { compareAsync, inRoot, timedAsync } from "./measure.js";

const entry = "lodash.js";

const idlePlugin = () => ({
  name: "idle",
  setup: (build) => build.onLoad({ filter: /\.[cm]?[jt]sx?$/ }, () => undefined),
});

const BUNDLERS = [
  {
    what: "A Vite 8 build",
    against: "without the plugin",
    target: 1.03,
    plugins: [() => [forVite()], () => []],
    async build(root, plugins) {
      const build = { write: false, lib: { entry, formats: ["es"] } };
      const [{ output }] = await vite.build({ root, plugins, build, configFile: false, logLevel: "error" });
      return output[0].code;
    },
  },
  {
    what: "An esbuild build",
    against: "a plugin whose `onLoad` does nothing",
    target: 1.1,
    plugins: [() => [forEsbuild()], () => [idlePlugin()]],
    async build(absWorkingDir, plugins) {
      const options = { absWorkingDir, entryPoints: [entry], plugins, bundle: true, format: "esm", write: false };
      return (await esbuild.build(options)).outputFiles[0].text;
    },
  },
];

export default async function* bundling() {
  // In node_modules the plugin would skip every file.
  const root = mkdtempSync(join(tmpdir(), "break-if-bench-"));
  try {
    cpSync(inRoot("node_modules/lodash-es"), root, { recursive: true });
    for (const { what, against, target, plugins, build } of BUNDLERS) {
      const [ours, theirs] = plugins.map((list) => () => build(root, list()));
      assert((await ours()) === (await theirs()), "The two bundles differ.");
      const figures = await compareAsync(timedAsync(ours), timedAsync(theirs), { rounds: 101, warmUps: 5 });
      yield { what: `${what} of lodash-es`, against, target, ...figures };
    }
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

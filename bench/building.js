import assert from "node:assert";
import { compile } from "babel-plugin-break-if/compile";
import { transform } from "./babel.js";
import { denseCode, oneBlock, plainAcorn, plainTree } from "./inputs.js";
import { compare, node, timed } from "./measure.js";

/** Compiles its input in a new process, and gives that process's peak memory in MB. */
function inNewProcess(input, plugins) {
  const script = `
    const source = require("node:fs").readFileSync(0, "utf8");
    require("@babel/core").transformSync(source, { configFile: false, sourceType: "script", plugins: ${JSON.stringify(plugins)} });
    console.log(process.resourceUsage().maxRSS / 1024);`;
  return Number(node(["--eval", script], { input }));
}

/** The sides take turns file by file: over a whole tree, the machine's drift would hide a difference of 2%. */
function comparePlainTree() {
  const files = plainTree().map((source) =>
    [true, false].map((usesPlugin) => timed(() => transform(source, usesPlugin))),
  );
  const results = files.map(([ours, theirs]) => compare(ours, theirs, { rounds: 24, warmUps: 2 }));
  const [ours, theirs] = ["ours", "theirs"].map((side) => results.reduce((sum, result) => sum + result[side], 0));
  return { ours, theirs, ratio: ours / theirs };
}

export default function* building() {
  yield {
    what: "Babel, a tree without the syntax",
    against: "Babel without the plugin",
    target: 1.02,
    ...comparePlainTree(),
  };

  const acorn = plainAcorn();
  yield {
    what: "Babel, acorn without the syntax",
    against: "Babel without the plugin",
    target: 1.02,
    ...compare(
      timed(() => transform(acorn, true)),
      timed(() => transform(acorn, false)),
      { rounds: 101, warmUps: 10 },
    ),
  };

  const { marked, lowered } = denseCode();
  const normalized = (code) => code.replaceAll("_breakIf", "steps").replace(/\/\/.*|\/\*[^]*?\*\/|\s/g, "");
  assert(normalized(transform(marked, true)) === normalized(transform(lowered, false)), "The two inputs differ.");

  const against = "Babel on hand-lowered code";
  yield {
    what: "Babel, dense code",
    against,
    target: 1.1,
    ...compare(
      timed(() => transform(marked, true)),
      timed(() => transform(lowered, false)),
      { rounds: 101, warmUps: 10 },
    ),
  };
  yield {
    what: "Babel, dense code, peak memory",
    against,
    unit: "MB",
    target: 1.2,
    ...compare(
      () => inNewProcess(marked, ["break-if"]),
      () => inNewProcess(lowered, []),
      { rounds: 7, warmUps: 0 },
    ),
  };
  yield {
    what: "`compile()` with its map, dense code",
    against: `${against}, with its map`,
    target: 0.33,
    ...compare(
      timed(() => compile(marked)),
      timed(() => transform(lowered, false, true)),
      { warmUps: 10 },
    ),
  };

  const small = oneBlock(4);
  yield {
    what: "A new process, one small file",
    against,
    target: 1.15,
    ...compare(
      timed(() => inNewProcess(small.marked, ["break-if"])),
      timed(() => inNewProcess(small.lowered, [])),
      { rounds: 31 },
    ),
  };
}

import assert from "node:assert";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import breakIf from "babel-plugin-break-if";
import { compile } from "babel-plugin-break-if/compile";
import { transform } from "./babel.js";
import { manyBlocks, oneBlock } from "./inputs.js";
import { compare, node, timed } from "./measure.js";
import { CLI } from "./projects.js";

const { parserOverride } = breakIf({ version: "7.29.0", assertVersion() {} });
const pretest = (source) => assert.equal(parserOverride(source, {}), undefined);

/** Linear growth gives 1 and quadratic growth 10; a larger heap costs something on top. */
function growth(create, count, shape, rounds) {
  const [whole, tenth] = [count, count / 10].map((size) => create(size).marked);
  return {
    what: `\`compile()\`, ${count.toLocaleString("en")} checkpoints ${shape}`,
    against: `ten files of ${(count / 10).toLocaleString("en")}`,
    target: 2,
    ...compare(
      timed(() => compile(whole)),
      timed(() => Array.from({ length: 10 }, () => compile(tenth))),
      { rounds },
    ),
  };
}

/** The whole command, with its verifier. The folder has no TypeScript to ask. */
function ejecting(create, count, shape) {
  const folder = mkdtempSync(join(tmpdir(), "break-if-bench-"));
  const eject = (sources) =>
    timed(() => {
      const paths = sources.map((_source, index) => join(folder, `${index}.js`));
      for (const [index, path] of paths.entries())
        writeFileSync(path, `export function run() {\n${sources[index]}\n}\n`);
      node([CLI, "compile", ...paths, "--write"], { cwd: folder });
    });
  const times = compare(eject([create(count).marked]), eject(Array(10).fill(create(count / 10).marked)), { rounds: 5 });
  rmSync(folder, { recursive: true });
  return {
    what: `Ejecting, ${count.toLocaleString("en")} checkpoints ${shape}`,
    against: `ten files of ${(count / 10).toLocaleString("en")}`,
    target: 2,
    ...times,
  };
}

export default function* scaling() {
  for (const [shape, create] of [
    ["in one block", oneBlock],
    ["in 10,000 blocks", manyBlocks],
  ]) {
    const { marked, lowered } = create(10_000);
    yield {
      what: `Babel, 10,000 checkpoints ${shape}`,
      against: "Babel on hand-lowered code",
      target: 1.3,
      ...compare(
        timed(() => transform(marked, true)),
        timed(() => transform(lowered, false)),
        { rounds: 9 },
      ),
    };

    yield growth(create, 10_000, shape, 15);
    yield ejecting(create, 10_000, shape);
  }
  yield growth(oneBlock, 100_000, "in one block", 7);

  const line = (megabytes) =>
    "break a;break     }continue  a;x.repeat (1);a.break(1);  ".repeat((megabytes * 2 ** 20) / 57);
  const [long, short] = [line(10), line(1)];
  yield {
    what: "The pre-test, a 10 MB line of near misses",
    against: "ten lines of 1 MB",
    target: 2,
    ...compare(
      timed(() => pretest(long)),
      timed(() => Array.from({ length: 10 }, () => pretest(short))),
      { rounds: 9 },
    ),
  };
}

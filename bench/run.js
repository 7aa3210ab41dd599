// `npm run bench` measures everything; `npm run bench -- running chain` only those groups.
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { node } from "./measure.js";

const GROUPS = [
  "running",
  "chain",
  "building",
  "scaling",
  "bundling",
  "checking",
  "editing",
  "linting",
  "converting",
  "mirroring",
  "register",
];
const [first, second] = process.argv.slice(2);

if (first === "--group") {
  const rows = [];
  for await (const row of (await import(`./${second}.js`)).default()) rows.push(row);
  console.log(JSON.stringify(rows));
} else {
  const figure = (value) => Number(value.toPrecision(3)).toLocaleString("en", { maximumSignificantDigits: 3 });
  console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}\n`);
  console.log("| What | Against | Ours | Theirs | Ratio | Target |\n| --- | --- | --: | --: | --: | --- |");
  // A process for each group, so that none inherits another's heap or optimised code.
  for (const group of first ? process.argv.slice(2) : GROUPS) {
    const rows = JSON.parse(node([fileURLToPath(import.meta.url), "--group", group]));
    for (const { what, against, ours, theirs, unit = "ms", ratio, target, mayAdd } of rows) {
      const isMet = mayAdd ? ours - theirs <= mayAdd : ratio <= target;
      const verdict = `≤ ${mayAdd ? `+${figure(mayAdd)} ${unit}` : target}${isMet ? "" : " **missed**"}`;
      const cells = [
        what,
        against,
        `${figure(ours)} ${unit}`,
        `${figure(theirs)} ${unit}`,
        ratio < 0.1 ? ratio.toPrecision(2) : ratio.toFixed(2),
        verdict,
      ];
      console.log(`| ${cells.join(" | ")} |`);
    }
  }
}

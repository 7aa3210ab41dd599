import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./hosts.js";

export const fixtures = join(root, "fixtures");

export const conformanceCases = readdirSync(join(fixtures, "conformance")).map((name) => {
  const source = readFileSync(join(fixtures, "conformance", name), "utf8");
  return { name, source, outcome: source.trimEnd().split("\n").at(-1).slice("// ".length) };
});

/** The babel-plugin-tester fixtures that have a file of this name. */
export function fixturesWith(filename) {
  return readdirSync(fixtures, { recursive: true })
    .filter((path) => path.endsWith(`/${filename}`))
    .map((path) => ({ name: path.slice(0, -filename.length - 1), source: readFileSync(join(fixtures, path), "utf8") }));
}

export const errorFixtures = fixturesWith("options.json").map(({ name, source: json }) => ({
  name,
  reasonCode: name.split("/")[1],
  source: readFileSync(join(fixtures, name, "code.js"), "utf8"),
  message: JSON.parse(json).throws,
  sourceType: JSON.parse(json).babelOptions?.sourceType,
}));

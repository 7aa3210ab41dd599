// Each file that writes code starts with an input, `// becomes`, and the output. This holds them to what is written.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { examplesIn, outputOf, trimLines } from "./support/header-examples.js";
import { root } from "./support/hosts.js";

const WRITE_CODE = [
  "src/{visitor,iteration}/**",
  "src/text/{forms,styles}/**",
  "src/text/formatting/disguise.ts",
  "src/integrations/prettier/mask.ts",
];
/** One holds only a type, and the other mends a source map. */
const WRITE_NO_CODE = ["src/visitor/context.ts", "src/visitor/generate.ts"];

test.each(globSync(WRITE_CODE, { cwd: root, ignore: WRITE_NO_CODE }).sort())("%s shows what it writes", (path) => {
  const examples = examplesIn(readFileSync(join(root, path), "utf8"));
  expect(examples).not.toEqual([]);
  for (const example of examples) expect(example.output).toBe(trimLines(outputOf(path, example)));
});

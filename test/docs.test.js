import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { Errors } from "../src/syntax/errors.ts";
import { codeBlocks, pages, readPage } from "./support/docs.js";
import { presetsFor } from "./support/emitters.js";
import { babel7, root } from "./support/hosts.js";
import { errorFrom } from "./support/run.js";

function build({ language, code }) {
  const filename = `snippet.${language}`;
  const parserOpts = { allowReturnOutsideFunction: true };
  return babel7.transform(code, { filename, presets: presetsFor(filename), parserOpts, comments: false, compact: true })
    .code;
}

describe.each(pages)("%s", (page) => {
  const scripts = codeBlocks(page).filter(({ language }) => /^[jt]sx?$/.test(language));

  test.each(scripts)("compiles $code", (block) => {
    const [, reasonCode] = /\/\/ error: (\w+)/.exec(block.code) ?? [];
    if (reasonCode) expect(errorFrom(() => build(block)).reasonCode).toBe(reasonCode);
    else if (block.code.startsWith("// compiles to"))
      expect(build(block)).toBe(build(scripts[scripts.indexOf(block) - 1]));
    else expect(build(block)).not.toBe("");
  });

  test("links lead to files", () => {
    const targets = [...readPage(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
  });
});

test("every reason code is documented", () => {
  const codes = Object.values(Errors).map((entry) => (typeof entry === "function" ? entry() : entry).reasonCode);
  expect(codes.filter((code) => !readPage("docs/errors.md").includes(`\`${code}\``))).toEqual([]);
});

// The rules of docs/architecture.md.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ESLint } from "eslint";
import ts from "typescript";
import typescript from "typescript-eslint";
import { describe, expect, test } from "vitest";
import { root } from "./support/hosts.js";

const eslint = new ESLint({ cwd: root, overrideConfig: typescript.configs.disableTypeChecked });

test.each([
  ["src/syntax/a.ts", "../analysis/forms.ts"],
  ["src/text/forms/a.ts", "../styles/eject.ts"],
  ["src/text/edits/a.ts", "../forms/mark.ts"],
  ["src/integrations/node/a.ts", "../../syntax/pretest.ts"],
  ["src/integrations/node/a.ts", "../../text/tree.ts"],
  ["src/integrations/node/a.ts", "../cli/usage.ts"],
  ["src/integrations/eslint/a.ts", "../../text/lower.ts"],
  ["src/integrations/convert/finding/a.ts", "../../cli/usage.ts"],
  ["src/integrations/typescript/check/native/a.ts", "../../../node/files.ts"],
  ["src/integrations/node/a.ts", "../../integrations/cli/usage.ts"],
  ["src/integrations/next/a.ts", "../bundlers/webpack.ts"],
  ["src/integrations/editor/a.ts", "../../text/mapping/segments.ts"],
  ["src/hosts/a.ts", "../integrations/shared/exec.ts"],
  ["src/analysis/flow/a.ts", "../../hosts/files.ts"],
  ["playground/src/a.ts", "../../src/text/reading/analyze-file.ts"],
])("%s may not import %s", async (filePath, specifier) => {
  const [{ messages }] = await eslint.lintText(`import "${specifier}"; void import("${specifier}");`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(["no-restricted-imports", "no-restricted-syntax"]);
});

describe.each(["src/a.ts", "src/text/forms/a.ts", "src/integrations/node/a.ts"])("in %s", (filePath) => {
  async function messagesFor(code) {
    const [{ messages }] = await eslint.lintText(code, { filePath });
    return messages.filter(({ ruleId }) => ruleId === "no-restricted-syntax").map(({ message }) => message);
  }

  test.each([
    ["const [a, b] = [x, y];", "const [a, b] = pair;", "one variable at a time"],
    ["f(a ? b : g(c ? d : e));", "f(a ? b : c, d ? e : g);", "inner choice"],
    ["f(/Statement$/.test(node.type));", "f(/Statement$/.test(node.name));", "nodePredicate"],
    ['f(type.endsWith("Statement"));', 'f(type === "IfStatement");', "nodePredicate"],
    ["if (!lists.get(key)?.push(item)) f();", "if (list) list.push(item);", "side effects"],
    ["f(isNew && seen.add(item));", "f(isNew && seen.has(item));", "side effects"],
    ["while ((node = node.parent)) f();", "for (; node; node = node.parent) f();", "statement of its own"],
  ])("the linter refuses `%s` and accepts `%s`", async (crowded, plain, advice) => {
    expect(await messagesFor(crowded)).toContainEqual(expect.stringContaining(advice));
    expect(await messagesFor(plain)).toEqual([]);
  });
});

const sources = new Map(
  readdirSync(join(root, "src"), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => [name, readFileSync(join(root, "src", name), "utf8")]),
);

test("no files import each other in a circle, not even for types", () => {
  const importsOf = (name) =>
    ts.preProcessFile(sources.get(name)).importedFiles.map(({ fileName }) => join(dirname(name), fileName));
  const left = new Map([...sources.keys()].map((name) => [name, importsOf(name).filter((one) => sources.has(one))]));
  expect(left.get("compile.ts")).toEqual([join("text", "index.ts")]);
  // What stays, once each file is taken away whose imports are all gone, is in a circle or leads to one.
  for (let size; size !== left.size;) {
    size = left.size;
    for (const [name, imports] of left) if (!imports.some((one) => left.has(one))) left.delete(name);
  }
  expect([...left.keys()]).toEqual([]);
});

test("no two types have the same name", () => {
  const declaration = /^(?:export )?(?:declare )?(?:interface|type|class) (\w+)/gm;
  const names = [...sources.values()].flatMap((text) => [...text.matchAll(declaration)].map(([, name]) => name));
  expect(names).toContain("Lowered");
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

test("no two top-level functions have the same name, but for those that lower one form in each emitter", () => {
  const declaration = /^(?:export )?(?:(?:async )?function\*? (\w+)|const (\w+) = (?:async )?[(<])/gm;
  const namesIn = (text) => [...text.matchAll(declaration)].map(([, declared, assigned]) => declared ?? assigned);
  const names = [...sources.values()].flatMap((text) => [...new Set(namesIn(text))]);
  const repeated = names.filter((name, index) => names.indexOf(name) !== index);
  const forms = ["BreakIf", "ContinueHere", "Loop", "Mark", "Repeat", "Result"];
  expect(repeated.sort()).toEqual(forms.map((form) => `lower${form}`));
});

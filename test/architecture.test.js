// The linter holds the rules of docs/architecture.md. These imports break them.
import { ESLint } from "eslint";
import typescript from "typescript-eslint";
import { expect, test } from "vitest";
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
  ["playground/src/a.ts", "../../src/text/reading/read.ts"],
])("%s may not import %s", async (filePath, specifier) => {
  const [{ messages }] = await eslint.lintText(`import "${specifier}";`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(["no-restricted-imports"]);
});

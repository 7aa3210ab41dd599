import { readdirSync } from "node:fs";
import js from "@eslint/js";
import breakIf from "babel-plugin-break-if/eslint";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Lets `files` import nothing whose path matches one of the patterns. The last entry for a file counts. */
const forbidImports = (files, ...rules) => ({
  files,
  rules: {
    "no-restricted-imports": ["error", { patterns: rules.map(([regex, message]) => ({ regex, message })) }],
    // The rule above does not see `import()`. A selector's pattern cannot hold a slash.
    "no-restricted-syntax": [
      "error",
      ...rules.map(([regex, message]) => ({
        selector: `ImportExpression > Literal[value=/${regex.replaceAll("/", "\\x2F")}/]`,
        message,
      })),
    ],
  },
});
const later = (...folders) => [`\\.\\./(${folders.join("|")})/`, "Imports point one way: see docs/architecture.md."];
const pastTheDoor = (...doors) => [
  `/(syntax|analysis|iteration|maps|visitor)/|/text/(?!(${doors.join("|")})\\.ts$)`,
  "Use the door, src/text/index.ts.",
];

const INTEGRATIONS = readdirSync(new URL("src/integrations", import.meta.url));
/** The other integrations that one may import, beside shared/. */
const USES = {
  bundlers: ["next"],
  cli: ["exec", "init", "typescript"],
  editor: ["typescript"],
  eslint: ["typescript"],
  exec: ["eslint"],
};

function integrationRules(name) {
  const others = INTEGRATIONS.filter((other) => ![name, "shared", ...(USES[name] ?? [])].includes(other));
  return forbidImports(
    [`src/integrations/${name}/**`],
    pastTheDoor("index", ...(["eslint", "exec", "init", "prettier"].includes(name) ? ["tree"] : [])),
    [`(\\.\\.|integrations)/(${others.join("|")})/`, "What integrations share goes in src/integrations/shared."],
  );
}

const outsideText = later("visitor", "hosts", "integrations");

const importRules = [
  forbidImports(["src/syntax/**"], later("analysis", "iteration", "maps", "text"), outsideText),
  forbidImports(["src/analysis/**"], later("iteration", "maps", "text"), outsideText),
  forbidImports(["src/{iteration,maps}/**"], later("text"), outsideText),
  forbidImports(["src/visitor/**"], later("text", "hosts", "integrations")),
  forbidImports(["src/text/**"], outsideText),
  forbidImports(["src/text/{editing,edits,mapping,reading,verifying}/**"], outsideText, later("forms", "styles")),
  forbidImports(["src/text/forms/**"], outsideText, ["/styles/", "A form asks `context.style`, whichever that is."]),
  forbidImports(["src/text/styles/**"], outsideText, later("forms")),
  forbidImports(["src/hosts/**"], later("syntax", "analysis", "iteration", "maps", "visitor", "text", "integrations")),
  forbidImports(["src/compile.ts", "playground/src/**"], pastTheDoor("index")),
  ...INTEGRATIONS.map(integrationRules),
];

export default defineConfig(
  // Fixtures are test data, and many are wrong on purpose.
  globalIgnores(["**/dist", "fixtures", ".cache"]),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/examples/**"], extends: [breakIf.configs.recommended], languageOptions: { globals: globals.browser } },
  {
    files: ["**/*.{ts,tsx}"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  importRules,
  // Each of these is a program of its own, in no project.
  { files: ["playground/examples/**"], extends: [typescript.configs.disableTypeChecked] },
);

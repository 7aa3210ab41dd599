import js from "@eslint/js";
import breakIf from "babel-plugin-break-if/eslint";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Lets `files` import nothing whose path matches one of the patterns. The last entry for a file counts. */
const forbidImports = (files, ...rules) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns: rules.map(([regex, message]) => ({ regex, message })) }] },
});
const later = (...folders) => [`\\.\\./(${folders.join("|")})/`, "Imports point one way: see docs/architecture.md."];
const pastTheDoor = (...doors) => [
  `/(syntax|analysis|iteration|visitor)/|/text/(?!(${doors.join("|")})\\.ts$)`,
  "Use the door, src/text/index.ts.",
];
const otherIntegration = (...allowed) => [
  `^\\.\\./(?!(${["\\.\\.", "shared", ...allowed].join("|")})/)[^/]+/`,
  "What integrations share goes in src/integrations/shared.",
];
const outsideText = later("visitor", "integrations");

const importRules = [
  forbidImports(["src/syntax/**"], later("analysis", "iteration", "visitor", "text", "integrations")),
  forbidImports(["src/analysis/**"], later("iteration", "visitor", "text", "integrations")),
  forbidImports(["src/iteration/**"], later("visitor", "text", "integrations")),
  forbidImports(["src/visitor/**"], later("text", "integrations")),
  forbidImports(["src/text/**"], outsideText),
  forbidImports(["src/text/{edits,mapping,reading}/**"], outsideText, later("forms", "styles")),
  forbidImports(["src/text/forms/**"], outsideText, ["/styles/", "A form asks `context.style`, whichever that is."]),
  forbidImports(["src/text/styles/**"], outsideText, later("forms")),
  forbidImports(["src/compile.ts", "playground/src/**"], pastTheDoor("index")),
  forbidImports(["src/integrations/**"], pastTheDoor("index"), otherIntegration()),
  forbidImports(["src/integrations/{cli,editor}/**"], pastTheDoor("index"), otherIntegration("typescript", "exec")),
  forbidImports(["src/integrations/next/**"], pastTheDoor("index"), otherIntegration("bundlers")),
  forbidImports(["src/integrations/{eslint,prettier}/**"], pastTheDoor("index", "tree"), otherIntegration()),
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

import js from "@eslint/js";
import breakIf from "babel-plugin-break-if/eslint";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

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
  // Each of these is a program of its own, in no project.
  { files: ["playground/examples/**"], extends: [typescript.configs.disableTypeChecked] },
);

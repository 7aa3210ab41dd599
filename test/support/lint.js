import breakIf from "babel-plugin-break-if/eslint";
import typescript from "typescript-eslint";
import { hosts, requireFrom } from "./hosts.js";

/** One rule of `configs.strict` on one ESLint. A `.ts` or `.tsx` file gets typescript-eslint's parser. */
export function linterOf(rule, host = hosts.main) {
  const { Linter } = requireFrom(host)("eslint");
  const others = Object.fromEntries(Object.keys(breakIf.configs.strict.rules).map((name) => [name, "off"]));
  const configOf = ({ options = [], rules, languageOptions }) => [
    breakIf.configs.strict,
    { linterOptions: { reportUnusedDisableDirectives: "off" } },
    { languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } }, ...languageOptions } },
    { files: ["**/*.{ts,tsx}"], languageOptions: { parser: typescript.parser } },
    { rules: { ...others, [`break-if/${rule}`]: ["warn", ...options], ...rules } },
  ];
  return {
    name: `ESLint ${Linter.version}`,
    lint: (source, settings = {}) =>
      new Linter({ cwd: settings.cwd }).verify(source, configOf(settings), settings.filename ?? "a.js"),
    fix: (source, settings = {}) =>
      new Linter({ cwd: settings.cwd }).verifyAndFix(source, configOf(settings), settings.filename ?? "a.js"),
  };
}

export const lintersOf = (rule) => [hosts.oldest, hosts.main].map((host) => linterOf(rule, host));

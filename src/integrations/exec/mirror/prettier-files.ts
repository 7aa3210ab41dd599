// Decides whether one of our files is Prettier's to format. Two formatters would undo each other's work.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { memoize } from "../../../collections.ts";
import { entriesIn, tryReadText } from "../../../hosts/files.ts";
import { PRETTIER_CONFIG_NAME } from "../../shared/paths.ts";

const OUR_PLUGIN = /babel-plugin-break-if\/(dist\/)?prettier/;
/** Captures a string that may name a shared config, such as "@acme/prettier-config" or "../prettier.base.js". */
const SHARED_CONFIG = /["'`]([^"'`\s]*prettier[^"'`\s]*)["'`]/g;

export function isFormattedByPrettier(path: string): boolean {
  return hasOurPluginIn(dirname(path));
}

/** As in Prettier, the nearest config decides. A package.json may hold the config, or a script with `--plugin`. */
const hasOurPluginIn = memoize((folder: string): boolean => {
  const names = entriesIn(folder).map(({ name }) => name);
  const configs = names.filter((name) => PRETTIER_CONFIG_NAME.test(name));
  if ([...configs, "package.json"].some((name) => namesOurPlugin(join(folder, name)))) return true;
  return configs.length === 0 && dirname(folder) !== folder && hasOurPluginIn(dirname(folder));
});

/** Configs come in too many formats to parse, so this searches their text, and that of the configs which they name. */
function namesOurPlugin(config: string): boolean {
  const paths = new Set([config]);
  // The loop also visits what it adds.
  for (const path of paths) {
    const text = withoutComments(tryReadText(path) ?? "");
    if (OUR_PLUGIN.test(text)) return true;
    for (const shared of sharedConfigsIn(text, path)) paths.add(shared);
  }
  return false;
}

const withoutComments = (text: string): string => text.replace(/(?<!\S)(\/\/.*|#.*|\/\*[^]*?\*\/)/g, "");

function sharedConfigsIn(text: string, path: string): string[] {
  // A package.json names its dependencies too, and only the value of "prettier" is a config.
  const configText = path.endsWith("package.json") ? (text.match(/"prettier"\s*:\s*".*"/g) ?? []).join() : text;
  const specifiers = Array.from(configText.matchAll(SHARED_CONFIG), (match) => match[1]!);
  const configSpecifiers = specifiers.filter((specifier) => !/^prettier($|\/)|prettier-plugin/.test(specifier));
  return configSpecifiers.flatMap((specifier) => tryResolveModule(specifier, path) ?? []);
}

function tryResolveModule(specifier: string, importer: string): string | undefined {
  try {
    return createRequire(importer).resolve(specifier);
  } catch {
    return undefined;
  }
}

// tsdown may make its declarations with a native compiler, which reads the sources from disk. From tsdown 0.23 on,
// `dts.tsgo.vfs` makes it read through Node, where `exec` lowers them. Before that, only the classic compiler can.
import { join } from "node:path";
import { tryReadTsconfig } from "../../hosts/tsconfig.ts";
import { isVersionBefore } from "../../hosts/versions.ts";
import { spanOf, type Path } from "../../text/tree.ts";
import { LeftAloneError, withoutLayout, type ConfigFile } from "./config-file.ts";
import { printConfigValue } from "./edits.ts";
import { editsToAddItem } from "./lists.ts";
import type { Member } from "./member.ts";
import type { ConfigChange } from "./plugins.ts";
import { removeItem } from "./removals.ts";
import { findExportedConfig, findValuesAt, unrecognisedCodeError } from "./values.ts";

const dtsOptionsOf = (file: ConfigFile): Path[] => findValuesAt(findExportedConfig(file), ["dts"]);

/** Returns the code of an option, without its layout: `{vfs:true}`. */
function compactCodeAt(file: ConfigFile, options: Path, keys: string[]): string | undefined {
  const [value] = findValuesAt(options, keys);
  return value && withoutLayout(file.source.slice(value.node));
}

/** Whether these `dts` options choose the native compiler, and let it read from disk. */
function readsFromDisk(file: ConfigFile, dts: Path, member: Member): boolean {
  const option = (...keys: string[]): string | undefined => compactCodeAt(file, dts, keys);
  const isOff = [option(), option("tsgo"), option("tsgo", "enabled")].includes("false");
  if (isOff || option("tsgo", "vfs") === "true") return false;
  const generator = option("generator");
  if (generator !== undefined) return generator === "tsgo";
  if (option("tsgo") === "true") return true;
  const isIsolated = tryReadTsconfig(join(member.folder, "tsconfig.json"))?.options.isolatedDeclarations;
  return !isIsolated && !isVersionBefore(member.versionOf("typescript") ?? "0", "7");
}

function replaceByValue(file: ConfigFile, { node }: Path, value: unknown): void {
  file.edit([{ ...spanOf(node), text: printConfigValue(file, value) }]);
}

function turnOnVfs(file: ConfigFile, dts: Path): void {
  const [tsgo] = findValuesAt(dts, ["tsgo"]);
  if (compactCodeAt(file, dts, []) === "true") return replaceByValue(file, dts, { tsgo: { vfs: true } });
  const { node } = tsgo ?? dts;
  if (node.type !== "ObjectExpression" || findValuesAt(dts, ["tsgo", "vfs"]).length > 0) {
    throw unrecognisedCodeError(dts);
  }
  const property = tsgo ? "vfs: true" : `tsgo: ${printConfigValue(file, { vfs: true })}`;
  file.edit(editsToAddItem(file.source, file.formatting, node, property));
}

/** We write `{ enabled: false }`, which users seldom do, so that `eject` can tell it from their own `false`. */
function turnOffTsgo(file: ConfigFile, dts: Path, member: Member): void {
  const hasClassicCompiler = isVersionBefore(member.versionOf("typescript") ?? "7", "7");
  if (compactCodeAt(file, dts, ["tsgo"]) !== "true" || !hasClassicCompiler) {
    throw new LeftAloneError(
      "its native compiler cannot read the syntax before tsdown 0.23.5. Upgrade, and run init again",
    );
  }
  replaceByValue(file, findValuesAt(dts, ["tsgo"])[0]!, { enabled: false });
  const message = "tsgo cannot read the syntax before tsdown 0.23.5, so your TypeScript now makes the declarations.";
  member.setup.note("remark", file.path, message);
}

/** Takes back one edit in these options. Returns whether there was one. */
function takeBackDtsEdit(file: ConfigFile, dts: Path): boolean {
  const [tsgo] = findValuesAt(dts, ["tsgo"]);
  if (!tsgo) return false;
  if (compactCodeAt(file, tsgo, []) === "{enabled:false}") {
    replaceByValue(file, tsgo, true);
  } else if (compactCodeAt(file, dts, []) === "{tsgo:{vfs:true}}") {
    replaceByValue(file, dts, true);
  } else if (compactCodeAt(file, tsgo, ["vfs"]) === "true") {
    removeItem(file, findValuesAt(tsgo, ["vfs"])[0]!.parent!, ["tsgo"]);
  } else {
    return false;
  }
  // The user may have set the same.
  file.isGuessed = true;
  return true;
}

export const tsdownDeclarations: ConfigChange = {
  make(file, member) {
    const hasVfs = !isVersionBefore(member.versionOf("tsdown") ?? "0.23", "0.23");
    if (!/\bdts\b/.test(file.text)) return;
    for (;;) {
      const dts = dtsOptionsOf(file).find((options) => readsFromDisk(file, options, member));
      if (!dts) return;
      if (hasVfs) turnOnVfs(file, dts);
      else turnOffTsgo(file, dts, member);
    }
  },
  takeBack(file) {
    let hasChanged = true;
    while (hasChanged) hasChanged = dtsOptionsOf(file).some((dts) => takeBackDtsEdit(file, dts));
  },
  manualLines: () => ["dts: { tsgo: { vfs: true } }"],
};

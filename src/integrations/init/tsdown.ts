// tsdown may make its declarations with a native compiler, which reads the sources from disk. From tsdown 0.23.5 on,
// `dts.tsgo.vfs` makes it read through Node, where `exec` lowers them. Before that, only the classic compiler can.
import { join } from "node:path";
import { tryReadTsconfig, type TsconfigOptions } from "../../hosts/tsconfig.ts";
import { isVersionBefore } from "../../hosts/versions.ts";
import { spanOf, type Path } from "../../text/tree.ts";
import { LeftAloneError, withoutLayout, type ConfigFile } from "./config-file.ts";
import { printConfigValue, setValue } from "./edits.ts";
import { editsToAddItem } from "./lists.ts";
import type { Member } from "./member.ts";
import type { ConfigChange } from "./plugins.ts";
import { mayBeAdded, removeItem } from "./removals.ts";
import { findExportedConfig, findValuesAt, unrecognisedCodeError } from "./values.ts";

const VFS_OPTIONS = { tsgo: { vfs: true } };
const VFS_LINE = "dts: { tsgo: { vfs: true } }";

const compilerOptionsOf = ({ folder }: Member): TsconfigOptions =>
  tryReadTsconfig(join(folder, "tsconfig.json"))?.options ?? {};

/** A range that is not installed yet gives "0.23", and will get the newest of those. */
function supportsVfs(member: Member): boolean {
  const version = member.versionOf("tsdown") ?? "0.23";
  return version === "0.23" || !isVersionBefore(version, "0.23.5");
}

function isNativeByDefault(member: Member): boolean {
  // `latest` and the like have no version before they are installed.
  const version = member.versionOf("typescript") ?? (member.hasDependency("typescript") ? "7" : "0");
  return !compilerOptionsOf(member).isolatedDeclarations && !isVersionBefore(version, "7");
}

/** Whether tsdown makes declarations if its config has no `dts`. */
function declaresTypesUnasked(member: Member): boolean {
  const { types, typings, exports } = member.manifest;
  const exportsTypes = JSON.stringify(exports ?? "").includes('"types"');
  return Boolean(types ?? typings) || exportsTypes || compilerOptionsOf(member).declaration === true;
}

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
  return option("tsgo") === "true" || isNativeByDefault(member);
}

function replaceByValue(file: ConfigFile, { node }: Path, value: unknown): void {
  file.editAndSpread([{ ...spanOf(node), text: printConfigValue(file, value) }]);
}

function turnOnVfs(file: ConfigFile, dts: Path): void {
  const [tsgo] = findValuesAt(dts, ["tsgo"]);
  const options = tsgo ?? dts;
  const missingOptions = tsgo ? VFS_OPTIONS.tsgo : VFS_OPTIONS;
  if (compactCodeAt(file, options, []) === "true") return replaceByValue(file, options, missingOptions);
  const turnsVfsOff = findValuesAt(dts, ["tsgo", "vfs"]).length > 0;
  if (options.node.type !== "ObjectExpression" || turnsVfsOff) throw unrecognisedCodeError(dts);
  const property = tsgo ? "vfs: true" : `tsgo: ${printConfigValue(file, VFS_OPTIONS.tsgo)}`;
  file.editAndSpread(editsToAddItem(file.source, file.formatting, options.node, property));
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

function takeBackDtsEdit(file: ConfigFile, dts: Path, member: Member): void {
  const [tsgo] = findValuesAt(dts, ["tsgo"]);
  if (!tsgo) return;
  const textBefore = file.text;
  const option = (...keys: string[]): string | undefined => compactCodeAt(file, dts, keys);
  // Where tsgo is neither the default nor the `generator`, only `tsgo: true` can have chosen it.
  const wasChosenByFlag = option("generator") === undefined && !isNativeByDefault(member);

  if (!supportsVfs(member)) {
    if (option("tsgo") === "{enabled:false}") replaceByValue(file, tsgo, true);
  } else if (option("tsgo") === "{vfs:true}" && wasChosenByFlag) {
    replaceByValue(file, tsgo, true);
  } else if (option() === "{tsgo:{vfs:true}}") {
    const mayHaveBeenMissing = declaresTypesUnasked(member) && mayBeAdded(dts.parent!, "dts");
    if (mayHaveBeenMissing) removeItem(file, dts.parent!);
    else replaceByValue(file, dts, true);
  } else if (option("tsgo", "vfs") === "true") {
    removeItem(file, findValuesAt(tsgo, ["vfs"])[0]!.parent!, ["tsgo"]);
  }
  // The user may have set the same.
  if (file.text !== textBefore) file.isGuessed = true;
}

/** Calls `change` for the `dts` of each config in the file. Each edit makes a new tree, and may remove its `dts`. */
function forEachDts(file: ConfigFile, change: (dts: Path) => void): void {
  if (!/\bdts\b/.test(file.text)) return;
  for (let index = dtsOptionsOf(file).length - 1; index >= 0; index--) change(dtsOptionsOf(file)[index]!);
}

export const tsdownDeclarations: ConfigChange = {
  make(file, member) {
    const needsDts = !/\bdts\b/.test(file.text) && isNativeByDefault(member);
    if (needsDts && declaresTypesUnasked(member)) setValue(file, ["dts"], true);
    if (isNativeByDefault(member) && member.commandsLike(/^tsdown (.* )?--dts( |$)/).length > 0) {
      member.setup.note(
        "task",
        member.manifestPath,
        "tsdown's --dts cannot read the syntax on TypeScript 7. In its place, the config needs:",
        [VFS_LINE],
      );
    }
    forEachDts(file, (dts) => {
      if (!readsFromDisk(file, dts, member)) return;
      if (supportsVfs(member)) turnOnVfs(file, dts);
      else turnOffTsgo(file, dts, member);
    });
  },
  takeBack: (file, member) => forEachDts(file, (dts) => takeBackDtsEdit(file, dts, member)),
  manualLines: () => [`${VFS_LINE} // if TypeScript 7 or tsgo makes your declarations`],
};

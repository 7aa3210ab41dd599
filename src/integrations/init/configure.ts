// Makes the changes of the table in tools.ts to a member's configs, or takes them back.
import { tryReadText } from "../../hosts/files.ts";
import { refusalOf } from "../../hosts/versions.ts";
import { hasLineBreak } from "../../text/index.ts";
import type { Path } from "../../text/tree.ts";
import { isWithin } from "../shared/paths.ts";
import { withoutLayout, type ConfigFile } from "./config-file.ts";
import { asBracketedList, editToSpreadList, type BracketedList } from "./lists.ts";
import type { Member } from "./member.ts";
import { fitsOnOneLine } from "./removals.ts";
import { CONFIGURED_TOOLS, type ConfiguredTool } from "./tools.ts";
import { findExportedConfig, resolveValues } from "./values.ts";

function newTextOf(file: ConfigFile, tool: ConfiguredTool, member: Member): string {
  if (tool.newText) return tool.newText(member);
  if (file.isScript) return "export default {}";
  return file.isJson ? "{}" : "";
}

/** Whether the file holds only what a new config starts with, however a formatter has laid that out. */
function isBlankConfig(file: ConfigFile, tool: ConfiguredTool, member: Member): boolean {
  return withoutLayout(file.text) === withoutLayout(newTextOf(file, tool, member));
}

/** Whether `init` would create this very file if it were missing. To find out, this hides the file from the search. */
function wouldCreate(file: ConfigFile, tool: ConfiguredTool, member: Member): boolean {
  file.isDeleted = true;
  const isCreated = tool.findConfigs(member).includes(file.path);
  file.isDeleted = false;
  return isCreated;
}

/** Returns the object that is the whole config, if there is one. */
function topListOf(file: ConfigFile): BracketedList | undefined {
  if (file.isYamlOrToml) return undefined;
  const [{ node }] = resolveValues(findExportedConfig(file)) as [Path];
  return node.type === "ObjectExpression" ? asBracketedList(file.source, node) : undefined;
}

/**
 * `eject` deletes a config that `init` has created, and must keep one that the user had left empty, such as a `{}` in
 * .prettierrc. So the user's is spread over lines, where a new one has a single line.
 */
function markAsUsersOwn(file: ConfigFile): void {
  const list = topListOf(file);
  if (list && !hasLineBreak(file.source.slice(list))) {
    file.edit([editToSpreadList(file.source, file.formatting, list)]);
  }
}

/** A config that is too long for one line is spread anyway, so that says nothing. */
function isMarkedAsUsersOwn(file: ConfigFile): boolean {
  const list = topListOf(file);
  return list !== undefined && hasLineBreak(file.source.slice(list)) && fitsOnOneLine(file, list);
}

/** Returns the message for the user if the member's version of the tool is unsupported. */
function unsupportedVersionMessage(member: Member, { versionCheck }: ConfiguredTool): string | undefined {
  if (!versionCheck) return undefined;
  const version = member.versionOf(versionCheck.packageName);
  if (!version) return undefined;
  // `versionOf` writes the newest 5 as "5.99", which the message shows as "5".
  return refusalOf(versionCheck.host, version)?.replace(".99 ", " ");
}

function configureFile(member: Member, tool: ConfiguredTool, path: string): void {
  const manualLines = tool.changes.flatMap((change) => change.manualLines(path));
  member.setup.attempt(path, manualLines, (file) => {
    const isNew = file.original === undefined;
    const mayPassForNew =
      !isNew && (!file.text || isBlankConfig(file, tool, member)) && wouldCreate(file, tool, member);
    if (isNew && !file.text && !file.isYamlOrToml) file.startWith(newTextOf(file, tool, member));
    const textBefore = file.text;
    // Each later change is first tried alone, so that its error has the line numbers of the file on disk.
    for (const change of tool.changes.slice(1)) {
      change.make(file, member);
      file.text = textBefore;
    }
    for (const change of tool.changes) change.make(file, member);
    if (mayPassForNew && file.text !== textBefore) markAsUsersOwn(file);
  });
}

function noteMissingConfig(member: Member, { neededBy, changes }: ConfiguredTool): void {
  const [command] = neededBy ? member.commandsLike(neededBy).filter(({ line }) => !/ (-v|--version)$/.test(line)) : [];
  if (!command) return;
  const message = `no config was found for ${command.words[0]!.text}. It needs one, with:`;
  member.setup.note("task", member.manifestPath, message, changes[0]!.manualLines(""));
}

/** Changes each config of the member's tools, or leaves a note that says why not. */
export function configureTools(member: Member): void {
  for (const tool of CONFIGURED_TOOLS) {
    const paths = new Set(tool.findConfigs(member));
    if (paths.size === 0) noteMissingConfig(member, tool);
    for (const path of paths) {
      // In an unsupported version, our plugin would stop a tool that works today.
      const versionMessage = unsupportedVersionMessage(member, tool);
      if (versionMessage) member.setup.note("task", path, `left as it is. ${versionMessage} Then run init again.`);
      else configureFile(member, tool, path);
    }
  }
}

function takeBackFile(member: Member, tool: ConfiguredTool, path: string): void {
  member.setup.attempt(path, [], (file) => {
    const textBefore = file.text;
    const isUsersOwn = isMarkedAsUsersOwn(file);
    for (const change of tool.changes.toReversed()) change.takeBack(file, member);
    if (file.text === textBefore || isUsersOwn) return;
    file.isDeleted = isBlankConfig(file, tool, member) && wouldCreate(file, tool, member);
  });
}

/**
 * Goes through the members' configs in the opposite order to `init`, since an inner config may build on an outer one.
 */
export function takeBackTools(members: Member[]): void {
  for (const tool of CONFIGURED_TOOLS) {
    // All are found first, since a deleted config no longer leads to the others.
    const ownersByPath = new Map<string, Member>();
    for (const member of members) {
      const paths = tool.findConfigs(member).filter((path) => !ownersByPath.has(path));
      for (const path of paths) ownersByPath.set(path, member);
    }
    for (const [path, member] of [...ownersByPath].reverse()) {
      const mayBeChanged = tool.isUnmarked ? member.setup.hasFile(path) : tryReadText(path)?.includes("break-if");
      if (mayBeChanged && isWithin(member.setup.root, path)) takeBackFile(member, tool, path);
    }
  }
}

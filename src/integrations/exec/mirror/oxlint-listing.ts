// Asks oxlint which files a command lints, and what its config says.
import { dirname, resolve } from "node:path";
import { statOf } from "../../../hosts/files.ts";
import { nearestTsconfig } from "../../../hosts/tsconfig.ts";
import { editFlags, flagValues, hasFlag } from "./arguments.ts";
import { abnormalEnd, failedListing, unreadableReport } from "./failures.ts";
import { LOG_IGNORED_PATHS, takeIgnoredPaths } from "./ignore-log.ts";
import { findJson } from "./json-in-output.ts";
import { CONFIG_FLAGS, oxlintPathsIn, readOnlyOxlintArgs, TYPE_FLAGS } from "./oxlint-arguments.ts";
import { findOxlintReport } from "./oxlint-json.ts";
import type { Listing, ToolCommand } from "./tool.ts";
import { filesThatGiveTypes } from "./typed-program.ts";
import { filesBelow } from "./walk.ts";

const LINTABLE_FILE = /\.([cm]?[jt]sx?|vue|svelte|astro)$/;

/** The `options` of oxlint's config. */
export interface OxlintOptions {
  denyWarnings?: boolean;
  maxWarnings?: number;
  typeAware?: boolean;
}

export async function listOxlintTargets(command: ToolCommand): Promise<Listing> {
  const { args } = command;
  const listing = (await tryListExactly(command)) ?? (await listByWalking(command));
  const needs = (await isTypeAware(command, listing.targets)) ? filesThatGiveTypes(listing.targets) : [];
  const configs = flagValues(args, ...CONFIG_FLAGS, "--tsconfig").map((path) => resolve(path));
  return { ...listing, needs, configs };
}

/** Returns `undefined` if oxlint names no file. An older version, such as 1.60, does not know the flag. */
async function tryListExactly({ args, runTool }: ToolCommand): Promise<Listing | undefined> {
  const output = await runTool(readOnlyOxlintArgs(args, ["--debug=files"]));
  const { status, stdout } = output;
  if (status > 1) throw abnormalEnd("oxlint", output);
  // A config may print lines of its own.
  const names = stdout.split(/\r?\n/).filter((line) => LINTABLE_FILE.test(line) && statOf(line)?.isFile());
  const targets = [...new Set(names.map((name) => resolve(name)))];
  return status === 0 && targets.length > 0 ? { targets, count: targets.length } : undefined;
}

/** Runs oxlint without rules, to learn how many files it finds and which paths it skips. */
async function listByWalking({ args, runTool }: ToolCommand): Promise<Listing> {
  const withoutTypes = editFlags(args, { remove: TYPE_FLAGS });
  const output = await runTool(readOnlyOxlintArgs(withoutTypes, ["--allow=all", "--format=json"]), LOG_IGNORED_PATHS);
  const { ignored, rest } = takeIgnoredPaths(output);
  const count = findOxlintReport(rest.stdout)?.number_of_files;
  if (count === undefined) throw failedListing("oxlint", rest);
  if (count === 0) return { targets: [] };

  const paths = oxlintPathsIn(args);
  const roots = paths.length > 0 ? paths : ["."];
  const files = roots.flatMap((root) => filesBelow(resolve(root), { ignored, links: "follow" }));
  return { targets: files.filter((path) => LINTABLE_FILE.test(path)), count };
}

async function isTypeAware(command: ToolCommand, targets: string[]): Promise<boolean> {
  if (hasFlag(command.args, TYPE_FLAGS)) return true;
  // Reading the config costs another run, and without a tsconfig.json the answer changes nothing.
  const folders = new Set(targets.map((target) => dirname(target)));
  if (![...folders].some(nearestTsconfig)) return false;
  return (await readOxlintOptions(command)).typeAware ?? false;
}

export async function readOxlintOptions({ args, runTool }: ToolCommand): Promise<OxlintOptions> {
  const configFlags = flagValues(args, ...CONFIG_FLAGS).flatMap((path) => ["--config", path]);
  const output = await runTool([...configFlags, "--print-config"]);
  const config = findJson<{ rules?: object; options?: OxlintOptions }>(
    output.stdout,
    ({ rules }) => rules !== undefined,
  );
  if (!config) throw unreadableReport("oxlint", output);
  return config.value.options ?? {};
}

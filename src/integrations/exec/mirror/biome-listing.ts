// Asks Biome which files a command works on.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { foldersUpFrom } from "../../../hosts/files.ts";
import { displayName, isWithin, realPathOf } from "../../shared/paths.ts";
import { flagValues } from "./arguments.ts";
import { readOnlyBiomeArgs, biomePathsIn, WITHOUT_GITHUB_ACTIONS, withoutTargets } from "./biome-arguments.ts";
import { failedListing, missedTargets } from "./failures.ts";
import type { Project } from "./project.ts";
import type { Listing, MirrorRun, ToolCommand } from "./tool.ts";
import { filesBelow } from "./walk.ts";

/** Captures the list that `--verbose` prints. The second heading shows that the list is complete. */
const PROCESSED_FILES = /Files processed:\n([^]*)\n.*Files fixed:/;

/** Biome lists a file as processed even if it is too large to parse. So with this limit, listing costs next to nothing. */
const LISTING_FLAGS = ["--verbose", "--files-max-size=1", "--max-diagnostics=0"];

/** Matches the rules that look at a file's importers, and their whole group. */
const RULE_ON_IMPORTERS = /no(Undeclared|Unused)Classes(?!"\s*:\s*"off)|"nursery"\s*:\s*"(?!off)|^(--only=)?nursery$/;
const BIOME_CONFIG_NAMES = ["biome.json", "biome.jsonc", ".biome.json", ".biome.jsonc"];

async function processedFilesOf({ args, runTool }: ToolCommand): Promise<string[]> {
  const output = await runTool(readOnlyBiomeArgs(args, LISTING_FLAGS), WITHOUT_GITHUB_ACTIONS);
  const list = PROCESSED_FILES.exec(stripVTControlCharacters(output.stdout + output.stderr))?.[1];
  if (list === undefined || output.status > 1) throw failedListing("Biome", output);
  return Array.from(list.matchAll(/^ {2}- (.+)$/gm), (match) => resolve(match[1]!));
}

export async function listBiomeTargets(command: ToolCommand): Promise<Listing> {
  const listed = await processedFilesOf(command);
  const configs = [...flagValues(command.args, "--config-path"), process.env.BIOME_CONFIG_PATH ?? []].flat();
  return {
    targets: listed.flatMap(filesMeantBy),
    needs: linksThatLeadTo(listed, command.args),
    configs: configs.map((path) => resolve(path)),
  };
}

/** Without colors, Biome prints some symbols as ASCII: `⚠.ts` is listed as `!.ts`. This finds the real name. */
function filesMeantBy(listedPath: string): string[] {
  if (existsSync(listedPath)) return [listedPath];
  const isPrintedAlike = (path: string): boolean =>
    path.length === listedPath.length &&
    path.split("").every((char, index) => char === listedPath[index] || char > "~");
  return filesBelow(foldersUpFrom(listedPath).find(existsSync)!, { links: "skip" }).filter(isPrintedAlike);
}

/** An older Biome lists a file behind a link by its real path. To find the file again, it needs the link too. */
function linksThatLeadTo(listed: string[], args: string[]): string[] {
  const paths = biomePathsIn(args);
  const roots = new Set((paths.length > 0 ? paths : ["."]).map((path) => realPathOf(resolve(path))));
  const isBelowRoot = (path: string): boolean => foldersUpFrom(path).some((folder) => roots.has(folder));
  const behindLinks = listed.filter((path) => !isBelowRoot(path) && !isBelowRoot(realPathOf(path)));
  if (behindLinks.length === 0) return [];

  const links: string[] = [];
  // The loop also visits what it adds.
  for (const root of roots) {
    for (const path of filesBelow(root, { links: "list" })) {
      const destination = realPathOf(path);
      if (destination === path || !behindLinks.some((file) => isWithin(destination, file))) continue;
      links.push(path);
      roots.add(destination);
    }
  }
  return links;
}

/** If a rule is on that judges a file by those that import it, returns all files of the project. */
export async function listPossibleImporters(command: ToolCommand, project: Project): Promise<string[]> {
  const configs = [...project.plainFiles.keys()].filter((path) => /\.jsonc?$/.test(path));
  const settings = [...command.args, ...configs.map((path) => project.textOf(path))];
  if (command.args[0] === "format" || !settings.some((text) => RULE_ON_IMPORTERS.test(text))) return [];
  const hasConfig = (folder: string): boolean => BIOME_CONFIG_NAMES.some((name) => existsSync(join(folder, name)));
  const root = foldersUpFrom(resolve()).findLast(hasConfig) ?? resolve();
  return processedFilesOf({ ...command, args: [...withoutTargets(command.args), root] });
}

/** Throws unless Biome picks the same files in the mirror as in the project. */
export async function assertSameTargets(run: MirrorRun): Promise<void> {
  const inProject = new Set(run.listing.targets.map(realPathOf));
  const inMirror = new Set((await processedFilesOf(run)).flatMap(filesMeantBy).map(realPathOf));
  const missing = [...inProject].find((path) => !inMirror.has(path));
  if (missing !== undefined) throw missedTargets("Biome", `it skips ${displayName(missing)}`);
  const extra = [...inMirror].find((path) => !inProject.has(path));
  if (extra !== undefined) throw missedTargets("Biome", `it does not skip ${displayName(extra)}`);
}

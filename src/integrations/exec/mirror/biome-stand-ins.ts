// Biome has no flag to skip a file. So for the user's own run, each of our targets is replaced by a stand-in: a text in
// which Biome finds nothing to lint, and which fails the format check exactly when our file does.
import { isVersionBefore } from "../../../hosts/versions.ts";
import { withoutBom } from "../../../text/index.ts";
import { lintsAndFormats } from "./biome-arguments.ts";
import { formatWithBiome } from "./biome-runs.ts";
import { filesChangedBy, standInForFormatCheck } from "./formatting.ts";
import type { OurFile } from "./our-file.ts";
import type { MirrorRun, UnformattedFiles } from "./tool.ts";

/** One pass may leave text that a second one changes again. */
const MAX_PASSES = 4;

/** No comment hides a syntax error, so the stand-in of each of `unparsable` has no code. */
export async function writeStandIns(
  run: MirrorRun,
  unformatted: UnformattedFiles,
  unparsable: Set<OurFile>,
): Promise<void> {
  const [subcommand] = run.args;
  const files = [...run.project.ourTargets.keys()];
  for (const file of files) {
    const isUnformatted = unformatted.has(file.path);
    const comments = ignoreComments(isUnformatted ? ["lint", "assist"] : ["format", "lint", "assist"]);
    // The linter takes types and exports from the files that a plain target imports.
    const code = file.hasError || unparsable.has(file) ? "" : withoutHashbangAndIgnores(file);
    const forLinter = subcommand === "format" ? "" : comments + code;
    run.mirror.write(file.path, forLinter + standInForFormatCheck(isUnformatted));
  }

  // Before 2.5, `biome-ignore-all format` covers only the first statement.
  if (lintsAndFormats(run.args) && isVersionBefore(run.version ?? "2", "2.5")) {
    await formatUntilUnchanged(
      run,
      files.filter(({ path }) => !unformatted.has(path)),
    );
  }
}

const ignoreComments = (categories: string[]): string =>
  categories.map((category) => `// biome-ignore-all ${category}: hidden\n`).join("");

/** A hashbang is valid only on the first line, and the user's own ignore comments would be reported as needless. */
function withoutHashbangAndIgnores({ text }: OurFile): string {
  return withoutBom(text).replace(/^#!/, "//").replaceAll("biome-ignore", "was ignored");
}

async function formatUntilUnchanged(run: MirrorRun, files: OurFile[]): Promise<void> {
  let pending = files;
  for (let pass = 0; pass < MAX_PASSES && pending.length > 0; pass++) {
    const changed = await filesChangedBy(run, pending, () => formatWithBiome(run, pending));
    pending = [...changed];
  }
}

// Formats our files with a native formatter: disguises them in the mirror, runs the tool, and restores the forms.
import { basename } from "node:path";
import { bareMessage, isLocatedError } from "../../../text/index.ts";
import { analyzeFile, disguise, undoDisguise, type Disguise } from "../../../text/tree.ts";
import { cachedValue } from "../../shared/cache.ts";
import { displayName } from "../../shared/paths.ts";
import { abnormalEnd } from "./failures.ts";
import type { OurFile } from "./our-file.ts";
import type { MirroredTool, MirrorRun, ToolOutput, UnformattedFiles } from "./tool.ts";

/** A formatter may need a second pass, as when it moves a comment. The last pass only shows that the text stays. */
const MAX_PASSES = 6;

/** No formatter leaves these lines at the end of a file. So text that comes back unchanged was not formatted. */
const BLANK_LINES = "  \n\n\n";

/** Returns a text without code that fails a format check, or passes it. So the tool's own report has our verdict. */
export const formatStandIn = (isUnformatted: boolean): string => (isUnformatted ? BLANK_LINES : "");

export interface FormattingResult {
  unformatted: UnformattedFiles;
  /** A message for each file that cannot be formatted. */
  refusals: string[];
}

/** Formats until each text stays the same. The mirror is left with the disguises. */
export async function formatOurFiles(
  name: string,
  tool: MirroredTool,
  run: MirrorRun,
  files: OurFile[],
): Promise<FormattingResult> {
  const unformatted: UnformattedFiles = new Map();
  const refusals: string[] = [];
  function refuse(file: OurFile, reason: string): void {
    unformatted.delete(file.path);
    refusals.push(`${displayName(file.path)} cannot be formatted, and is left as it is: ${reason}`);
  }

  for (const file of files.filter(({ hasError }) => hasError)) {
    const error = file.getLintedFile();
    if (isLocatedError(error)) refuse(file, `${bareMessage(error)} (${error.loc.line}:${error.loc.column + 1})`);
  }

  /** Returns the files whose text has changed. */
  async function formatOnce(pending: OurFile[]): Promise<OurFile[]> {
    const inputs = pending.map((file) => prepareInput(file, unformatted.get(file.path)?.formatted ?? file.source));
    for (const { file, disguised } of inputs) run.mirror.write(file.path, disguised.text + BLANK_LINES);
    const outputs = await tool.format!(run, pending);
    const failedOutputs = outputs.filter(({ status }) => status !== 0);
    const blamedNames = new Set<string>();

    const changed: OurFile[] = [];
    for (const { file, text, disguised } of inputs) {
      const formatted = run.mirror.read(file.path).toString();
      if (formatted === disguised.text + BLANK_LINES) {
        // Unless the tool has complained of the file, its settings leave the file out.
        if (!failedOutputs.some((output) => mentionsFile(output, file))) continue;
        blamedNames.add(file.path);
        refuse(file, `${name} cannot parse the code around the forms.`);
        continue;
      }
      const restored = cachedValue(["restored", file.path, formatted], text, () =>
        undoDisguise(formatted, disguised, text, file.path),
      );
      if (restored === undefined) {
        refuse(file, `${name} would change its code or lose a comment.`);
      } else if (restored !== text) {
        unformatted.set(file.path, { source: file.source, formatted: restored });
        changed.push(file);
      }
    }
    if (failedOutputs[0] && blamedNames.size === 0) throw abnormalEnd(name, failedOutputs[0]);
    return changed;
  }

  let pending = files.filter(({ hasError }) => !hasError);
  for (let pass = 0; pass < MAX_PASSES && pending.length > 0; pass++) pending = await formatOnce(pending);
  for (const file of pending) refuse(file, `${name} changes it again in each pass.`);

  return { unformatted, refusals };
}

function prepareInput(file: OurFile, text: string): { file: OurFile; text: string; disguised: Disguise } {
  const disguised = cachedValue(["disguise", file.path], text, () => disguise(analyzeFile(text, file.path)!));
  return { file, text, disguised };
}

function mentionsFile({ stdout, stderr }: ToolOutput, file: OurFile): boolean {
  return (stdout + stderr).includes(basename(file.path));
}

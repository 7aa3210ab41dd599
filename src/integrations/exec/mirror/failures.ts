// The ways in which a run of a tool can fail to give a verdict.
import { missingDetailMessage } from "../../../hosts/warnings.ts";
import type { ToolOutput } from "./tool.ts";

/** Ends the command without a verdict: a run of the tool has failed, or we cannot account for its output. */
export class RunFailure extends Error {
  /** `output` is printed first. `reason` is "" if that says enough, as the tool's message on a broken config does. */
  constructor(
    reason: string,
    readonly output?: ToolOutput,
  ) {
    super(reason);
  }
}

/** For a run whose report is missing, is cut short or has a format that we do not know. */
export function unreadableReport(tool: string, output: ToolOutput): RunFailure {
  if (output.status !== 0) return abnormalEnd(tool, output);
  const detail = "its report is cut short, or has a new format";
  return new RunFailure(missingDetailMessage(tool, detail, "No file was changed."), output);
}

export function abnormalEnd(tool: string, output: ToolOutput): RunFailure {
  return new RunFailure(`${tool} has not finished its run (exit code ${output.status}). No file was changed.`, output);
}

/** For the first run. If that fails with a message, the cause is a wrong flag or config, and the message is enough. */
export function failedListing(tool: string, output: ToolOutput): RunFailure {
  const hasExplained = output.status === 1 && output.stdout + output.stderr !== "";
  return hasExplained ? new RunFailure("", output) : unreadableReport(tool, output);
}

/** For a tool that skips files in the mirror, as it does if the temporary folder lies in an ignored folder. */
export function missedTargets(tool: string, detail: string): RunFailure {
  return new RunFailure(
    `${tool} does not see the same files in our copy of the project: ${detail}. No file was changed.`,
  );
}

export function unplacedFinding(tool: string, finding: string): RunFailure {
  return new RunFailure(`${tool} has a finding that we cannot place: ${finding}\nNo file was changed.`);
}

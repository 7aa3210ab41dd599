// What the mirror needs to know about each native tool: oxlint, Biome and oxfmt.
import type { StyleName } from "../../../text/index.ts";
import type { Mirror } from "./mirror.ts";
import type { Project } from "./project.ts";

export interface ToolOutput {
  status: number;
  stdout: string;
  stderr: string;
}

/** The user's command, and the mirror in which it runs. The tool may be run several times, with other arguments. */
export interface MirrorRun {
  /** The user's arguments, with absolute paths changed to lead into the mirror. */
  args: string[];
  mirror: Mirror;
  project: Project;
  /** Runs the tool for output that we parse, and that the user normally never sees. */
  runTool: (args: string[]) => Promise<ToolOutput>;
  /** Like `runTool`, for output that we will print: in a terminal, the tool is also told to use colors. */
  runToolForUser: (args: string[]) => Promise<ToolOutput>;
}

/** What a command line makes a tool do with scripts. */
export interface ToolActions {
  lints?: boolean;
  formats?: boolean;
  /** Whether the tool may overwrite even a file that it cannot parse, as Biome's `--write` does. */
  rewrites?: boolean;
}

/** A native tool that reads the project's scripts. */
export interface MirroredTool {
  /** The style in which our files are lowered for the tool. */
  style: StyleName;
  /** The tool's row in hosts/versions.ts, if it has one, and its npm package. */
  host?: { name: "biome" | "oxlint"; packageName: string };
  actionsOf(args: string[]): ToolActions;
  /** Returns a message if we cannot support these arguments, with advice if there is another way. */
  explainUnsupported(args: string[], version: string | undefined): string | undefined;
  /** Returns the arguments and variables that make the tool print colors, although its output goes to a file. */
  forceColors(args: string[]): { args: string[]; env?: NodeJS.ProcessEnv };
  /**
   * Runs a linter twice: once to learn its diagnostics in our files, and once as the user asked, but made to skip our
   * files. So the plain files get the tool's own report and fixes. Returns that report, with our diagnostics added.
   */
  lint?(run: MirrorRun): Promise<ToolOutput>;
}

/** Thrown if a tool's report does not have the format that we know. */
export class UnreadableReport extends Error {}

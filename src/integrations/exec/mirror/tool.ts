// What the mirror needs to know about each native tool: oxlint, Biome and oxfmt.
import type { StyleName } from "../../../text/index.ts";
import type { Mirror } from "./mirror.ts";
import type { OurFile } from "./our-file.ts";
import type { Project } from "./project.ts";

export interface ToolOutput {
  status: number;
  stdout: string;
  stderr: string;
}

/** Runs the tool with these arguments, and with these variables added to its environment. */
export type RunTool = (args: string[], env?: NodeJS.ProcessEnv) => Promise<ToolOutput>;

/** A command line of the user's, and the means to run its tool in the project or in the mirror. */
export interface ToolCommand {
  args: string[];
  /** The version of the tool's npm package, if it has been found. */
  version: string | undefined;
  /** For output that we parse, and that the user normally never sees. */
  runTool: RunTool;
}

/** A tool's answer to the question which files a command works on. All paths are absolute, and may lead through links. */
export interface Listing {
  /** A tool that cannot list exactly may give more, or may leave out those for which it has nothing to say. */
  targets: string[];
  /** How many files the tool has counted, if it tells. */
  count?: number;
  /** What else the mirror must hold, although no target imports it, such as a file with global types. */
  needs?: string[];
  /** The configs that the command names. */
  configs?: string[];
  /** The errors that the tool has printed without a place. It must fail on them in the mirror too. */
  unplacedErrors?: string;
}

/** The user's command in the mirror. Absolute paths in `args` lead into the mirror. */
export interface MirrorRun extends ToolCommand {
  listing: Listing;
  mirror: Mirror;
  project: Project;
  /** Returns the argument by which the tool finds one of our targets. */
  argumentFor: (file: OurFile) => string;
  /** Like `runTool`, for output that we will print: in a terminal, the tool is also told to use colors. */
  runToolForUser: RunTool;
}

/** What a command line makes a tool do with scripts. */
interface ToolActions {
  lints?: boolean;
  formats?: boolean;
  /** Whether the tool writes its fixes or its formatting to the files. */
  writes?: boolean;
}

/**
 * Our files that the formatter changes, by their paths. In a check, one that cannot be formatted is there too, unchanged.
 */
export type UnformattedFiles = Map<string, { source: string; formatted: string }>;

/** A native tool that reads the project's scripts. */
export interface MirroredTool {
  /** The style in which our files are lowered for the tool. */
  style: StyleName;
  /** The tool's row in hosts/versions.ts, if it has one, and its npm package. */
  host?: { name: "biome" | "oxlint"; packageName: string };
  /** Whether the tool runs configs or plugins in JavaScript, which may read any file. */
  runsUserCode: boolean;
  actionsOf(args: string[]): ToolActions;
  /** Returns a message if we cannot support these arguments, with advice if there is another way. */
  explainUnsupported?(args: string[], version: string | undefined): string | undefined;
  /** Returns the arguments and variables that make the tool print colors, although its output goes to a pipe. */
  forceColors(args: string[]): { args: string[]; env?: NodeJS.ProcessEnv };
  /** Asks the tool for the command's targets, in a run that changes no file. So its own ignore rules decide. */
  list(command: ToolCommand): Promise<Listing>;
  /** Returns the files that the mirror must also hold, because of what the configs in `project` say. */
  listForConfigs?(command: ToolCommand, project: Project): Promise<string[]>;
  /** Returns the variables that lead the tool into the mirror. */
  environmentIn?(mirror: Mirror, args: string[]): NodeJS.ProcessEnv;
  /** Formats these files in the mirror, with the settings of the user's command. Returns those that it cannot parse. */
  format?(run: MirrorRun, files: OurFile[]): Promise<OurFile[]>;
  /**
   * Runs the user's command in the mirror, where our files no longer hold their own text. So the plain files get the
   * tool's own report and fixes. Returns that report, with the diagnostics of our files added.
   */
  run(run: MirrorRun, unformatted: UnformattedFiles): Promise<ToolOutput>;
}

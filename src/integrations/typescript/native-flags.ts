import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** The check cannot start. The message is for the user. */
export class CheckError extends Error {}

export interface NativeFlags {
  config: string;
  pretty: boolean | undefined;
  noEmit: boolean;
}

export function parseNativeFlags(args: string[]): NativeFlags {
  const rest = [...args];
  const switchValue = (): boolean => (/^(true|false)$/.test(rest[0] ?? "") ? rest.shift() === "true" : true);
  let project: string | undefined;
  let pretty: boolean | undefined;
  let noEmit = false;

  for (let flag; (flag = rest.shift()) !== undefined;) {
    const name = /^--?(.+)/.exec(flag)?.[1]!.toLowerCase();
    if (name === "p" || name === "project") {
      project = rest.shift();
      if (project === undefined) throw new CheckError("error TS6044: Compiler option 'project' expects an argument.");
    } else if (name === "pretty") {
      pretty = switchValue();
    } else if (name === "noemit" && switchValue()) {
      noEmit = true;
    } else {
      throw new CheckError(
        `break-if check: "${flag}" is not supported with TypeScript 7, where only -p, --pretty and --noEmit are. ` +
          "Put options and files in tsconfig.json, or use TypeScript 6.",
      );
    }
  }
  return { config: project === undefined ? nearestConfig(resolve()) : configAt(resolve(project)), pretty, noEmit };
}

function configAt(path: string): string {
  if (!existsSync(path)) throw new CheckError(`error TS5058: The specified path does not exist: '${path}'.`);
  const config = statSync(path).isDirectory() ? join(path, "tsconfig.json") : path;
  if (existsSync(config)) return config;
  throw new CheckError(`error TS5081: Cannot find a tsconfig.json file at the current directory: ${config}.`);
}

function nearestConfig(start: string): string {
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(join(folder, "tsconfig.json"))) return configAt(folder);
    if (folder === dirname(folder)) return configAt(start);
  }
}

// Reads a `tsc --build` command line. The API parses only compiler flags, so the build's own are taken out first.
import type { NativeApi } from "../../native-api.ts";
import { overridesOf, refuseUnsupportedFlags, type NativeFlags } from "./flags.ts";

const BUILD_SWITCHES = ["build", "verbose", "dry", "force", "clean", "stopBuildOnErrors"] as const;
const SWITCH_BY_SHORT_FLAG: Record<string, string> = { b: "build", v: "verbose", d: "dry", f: "force" };

/** With `--build`, `fileNames` lists the projects to build. */
export type BuildFlags = NativeFlags & Partial<Record<(typeof BUILD_SWITCHES)[number], boolean>>;

export const isBuild = (args: string[]): boolean => /^--?(b|build)$/i.test(args[0] ?? "");

/** Expects a command line that tsc accepts. */
export function parseBuildFlags(api: NativeApi, commandLine: string[]): BuildFlags {
  const switches: Partial<BuildFlags> = {};
  const args: string[] = [];
  for (let index = 0; index < commandLine.length; index++) {
    const arg = commandLine[index]!;
    const flagName = /^--?(\w+)$/.exec(arg)?.[1]!.toLowerCase() ?? "";
    const longName = SWITCH_BY_SHORT_FLAG[flagName] ?? flagName;
    const switchName = BUILD_SWITCHES.find((name) => name.toLowerCase() === longName);
    if (switchName) {
      // A switch may have a value, as in `--force false`.
      const nextArg = commandLine[index + 1] ?? "";
      const hasValue = ["true", "false", "null"].includes(nextArg);
      switches[switchName] = hasValue ? nextArg === "true" : true;
      if (hasValue) index++;
    } else if (flagName === "builders") {
      // We build one project at a time, so `--builders 4` is skipped together with its value.
      index++;
    } else {
      args.push(arg);
    }
  }
  const parsed = api.parseCommandLine(args);
  refuseUnsupportedFlags(parsed, args);
  return { ...parsed, ...switches, config: undefined, overrides: overridesOf(parsed, args), args };
}

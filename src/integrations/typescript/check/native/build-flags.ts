// The API parses only the compiler's flags, so those of `--build` are taken out first.
import type { NativeApi } from "../../native-api.ts";
import { overridesOf, refuseUnserved, type NativeFlags } from "./flags.ts";

const SWITCHES = ["build", "verbose", "dry", "force", "clean", "stopBuildOnErrors"] as const;
const SHORT_NAMES: Record<string, string> = { b: "build", v: "verbose", d: "dry", f: "force" };

/** `fileNames` are the projects. */
export type BuildFlags = NativeFlags & Partial<Record<(typeof SWITCHES)[number], boolean>>;

export const isBuild = (args: string[]): boolean => /^--?(b|build)$/i.test(args[0] ?? "");

/** Expects a command line that tsc accepts. */
export function parseBuildFlags(api: NativeApi, all: string[]): BuildFlags {
  const switches: Partial<BuildFlags> = {};
  const args: string[] = [];
  for (let index = 0; index < all.length; index++) {
    const written = /^--?(\w+)$/.exec(all[index]!)?.[1]!.toLowerCase() ?? "";
    const name = SWITCHES.find((one) => one.toLowerCase() === (SHORT_NAMES[written] ?? written));
    if (name) switches[name] = /^(true|false|null)$/.test(all[index + 1] ?? "") ? all[++index] === "true" : true;
    else if (written === "builders") index++;
    else args.push(all[index]!);
  }
  const parsed = api.parseCommandLine(args);
  refuseUnserved(parsed, args);
  return { ...parsed, ...switches, config: undefined, overrides: overridesOf(parsed, args), args };
}

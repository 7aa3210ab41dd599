import { existsSync } from "node:fs";

/**
 * What a path or glob may mean, the likelier first. A backslash is Windows's separator, on every platform since a team
 * shares its scripts, or else it escapes a character of the glob.
 */
export function readingsOf(argument: string): string[] {
  return argument.includes("\\") && !existsSync(argument) ? [argument.replaceAll("\\", "/"), argument] : [argument];
}

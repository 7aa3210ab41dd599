// Lists the versions of each host that are tested, and those that are known not to work. A test checks that
// docs/versions.md agrees with this table.
import { warnOnce } from "./warnings.ts";

interface HostSupport {
  name: string;
  /** For messages: the use of the host that this row is about, such as "in an editor". */
  use?: string;
  /** The tested versions, oldest first. A major version above the last gets a warning. */
  tested: string[];
  /** The ranges that do not work. Each includes `from` but not `to`. Other untested versions are allowed. */
  refused?: [from: string, to: string][];
}

export const HOSTS = {
  babel: { name: "Babel", tested: ["7.12", "7.29", "8"], refused: [["0", "7.12"]] },
  // Before 5.7 there is no `_tsc.js`, and 7.0 has no API.
  tsc: {
    name: "TypeScript",
    use: "for `break-if check`",
    tested: ["5.7", "5.9", "6", "7.1"],
    refused: [
      ["0", "5.7"],
      ["7", "7.1"],
    ],
  },
  tsserver: { name: "TypeScript", use: "in an editor", tested: ["5.4", "5.9", "6"] },
  // Vite 5 cannot replace a plugin by several, so text imports and declarations would go wrong unnoticed.
  vite: { name: "Vite", tested: ["6", "7", "8"], refused: [["0", "6"]] },
  rollup: { name: "Rollup", tested: ["4", "5"] },
  rolldown: { name: "Rolldown", tested: ["1"] },
  webpack: { name: "webpack", tested: ["5"] },
  rspack: { name: "Rspack", tested: ["2"] },
  esbuild: { name: "esbuild", tested: ["0.28"] },
  next: { name: "Next.js", use: "with webpack", tested: ["16"] },
  // Before 16, a rule has no conditions.
  turbopack: { name: "Next.js", use: "with Turbopack", tested: ["16"], refused: [["0", "16"]] },
  eslint: { name: "ESLint", tested: ["9", "10"] },
  oxlint: { name: "oxlint", tested: ["1"], refused: [["0", "1"]] },
  // Before 2, no comment hides a whole file.
  biome: { name: "Biome", tested: ["2.2", "2.4", "2.6"], refused: [["0", "2"]] },
  prettier: { name: "Prettier", tested: ["3"], refused: [["0", "3"]] },
  node: { name: "Node", use: "for `/register` and `exec`", tested: ["20", "22", "24", "26"] },
  // An older Bun cannot take a file back from `onLoad`, so we would have to load the files that are not ours.
  bun: { name: "Bun", tested: ["1.5"], refused: [["0", "1.5"]] },
} satisfies Record<string, HostSupport>;

export type Host = keyof typeof HOSTS;

/** Compares only as many numbers as `bound` has, and ignores a suffix: "7.1.0-beta" is not before "7.1". */
export function isVersionBefore(version: string, bound: string): boolean {
  const numbers = version.split(".").map((part) => parseInt(part));
  const differences = bound.split(".").map((part, index) => (numbers[index] ?? 0) - Number(part));
  const firstDifference = differences.find((difference) => difference !== 0) ?? 0;
  return firstDifference < 0;
}

/** Lists the tested versions for a message, such as "Vite 6, 7 or 8". */
export function testedVersionsOf(host: Host): string {
  const { name, tested } = HOSTS[host];
  const lastComma = /, (?!.*,)/;
  return `${name} ${tested.join(", ").replace(lastComma, " or ")}`;
}

/** Returns the error message for a version that is known not to work, and `undefined` for any other version. */
export function refusalOf(host: Host, version: string): string | undefined {
  const { name, use, refused = [] }: HostSupport = HOSTS[host];
  const isRefused = refused.some(([from, to]) => !isVersionBefore(version, from) && isVersionBefore(version, to));
  if (!isRefused) return undefined;
  const forUse = use ? ` ${use}` : "";
  return `${name} ${version} is not supported${forUse}. Install a tested one: ${testedVersionsOf(host)}.`;
}

/** Returns the warning for a major version above all tested ones, and `undefined` for any other version. */
export function warningOf(host: Host, version: string): string | undefined {
  const { name, tested } = HOSTS[host];
  const newest = parseInt(tested.at(-1)!);
  const isNewer = parseInt(version) > newest;
  if (!isNewer) return undefined;
  return `babel-plugin-break-if is tested up to ${name} ${newest}, and this is ${version}. It may not work as documented.`;
}

/**
 * Throws if the version is known not to work. An unknown version passes. Call this at the start, for a host that would
 * fail on every file, even on one without our syntax.
 */
export function refuseUnsupported(host: Host, version: string | undefined): void {
  if (!version) return;
  const refusal = refusalOf(host, version);
  if (refusal) throw new Error(`babel-plugin-break-if: ${refusal}`);
}

/**
 * Throws if the version is known not to work, and warns once if it is newer than those tested. Call this only on
 * meeting a file with our syntax, so that projects without it are not bothered.
 */
export function checkVersion(host: Host, version: string | undefined): void {
  if (!version) return;
  refuseUnsupported(host, version);
  const warning = warningOf(host, version);
  if (warning) warnOnce(warning);
}

/**
 * Returns the TypeScript version to install in place of one that `break-if check` refuses. It is the newest tested one
 * of the same major version, or of the oldest tested major: "7.1" for "7.0.2", and "5.9" for "4.9.5".
 */
export function suggestedTypeScriptVersion(refusedVersion: string): string {
  const { tested } = HOSTS.tsc;
  const major = Math.max(parseInt(refusedVersion), parseInt(tested[0]!));
  return tested.findLast((version) => parseInt(version) === major)!;
}

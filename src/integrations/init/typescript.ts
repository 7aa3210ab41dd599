// Raises TypeScript to a version that `break-if check` supports. `eject` can only name the new range.
import { join } from "node:path";
import semver from "semver";
import { foldersUpFrom, tryReadText } from "../../hosts/files.ts";
import { findPackage } from "../../hosts/packages.ts";
import { HOSTS, refusalOf, suggestedTypeScriptVersion } from "../../hosts/versions.ts";
import { LeftAloneError } from "./config-file.ts";
import { setValue } from "./edits.ts";
import { manifestIn, stringsOf, valueAt } from "./data.ts";
import { DEPENDENCY_KEYS, type Member } from "./member.ts";

/** Matches the range in `  typescript: ^5.4`, in the indented lines below `catalog:` or `catalogs:` of pnpm's YAML. */
const CATALOG_TYPESCRIPT_ENTRY = /(?<=^catalogs?:.*\r?\n(?:(?:[ #].*)?\r?\n)* +["']?typescript["']?: *["']?)[^\s"']+/gm;

/** A version range for TypeScript, and the file that holds it. */
interface DeclaredRange {
  path: string;
  range: string;
  /** The list of dependencies in package.json. A range in a pnpm catalog has none. */
  key?: string;
}

function typeScriptRangesOf({ folder, manifest, manifestPath, setup }: Member): DeclaredRange[] {
  const declared = DEPENDENCY_KEYS.flatMap((key) =>
    stringsOf(valueAt(manifest, key, "typescript")).map((range) => ({ path: manifestPath, range, key })),
  );
  if (!declared.some(({ range }) => range.startsWith("catalog:"))) return declared;
  const path = foldersUpFrom(folder)
    .map((ancestor) => join(ancestor, "pnpm-workspace.yaml"))
    .find(tryReadText);
  const ranges = path && setup.tryRead(path, ({ text }) => text.match(CATALOG_TYPESCRIPT_ENTRY));
  return ranges ? ranges.map((range) => ({ path, range })) : declared;
}

/** Returns the lowest version of a raised range: "7.1.0" for the refused "7.0.2". */
const raisedVersionOf = (refusedVersion: string): string =>
  semver.coerce(suggestedTypeScriptVersion(refusedVersion))!.version;

/**
 * Describes the installed packages, direct dependencies or not, that do not accept `version` of TypeScript as a peer.
 */
function findPeersThatReject(member: Member, version: string): string[] {
  const rejecting: string[] = [];
  // The loop also visits the folders that it adds to this set.
  const folders = new Set([member.folder]);
  for (const folder of folders) {
    const manifest = manifestIn(folder);
    const [peerRange] = stringsOf(valueAt(manifest, "peerDependencies", "typescript"));
    const isMember = folder === member.folder;
    if (!isMember && semver.validRange(peerRange) && !semver.satisfies(version, peerRange!)) {
      // Upgrading this package also upgrades its dependencies, so those need no line.
      rejecting.push(`${String(manifest!.name)}: ${peerRange}`);
      continue;
    }
    const names = (isMember ? DEPENDENCY_KEYS : ["dependencies"]).flatMap((key) => Object.keys(manifest?.[key] ?? {}));
    for (const name of names) folders.add(findPackage(name, [folder])?.folder ?? folder);
  }
  return rejecting;
}

function noteRaisedRange(member: Member, path: string, refusedVersion: string): void {
  const { setup } = member;
  const shownVersion = refusedVersion.replace(".99", "");
  const isInstalled = findPackage("typescript", [member.folder]) !== undefined;
  const caveat = isInstalled ? "" : " Nothing is installed yet, so watch the install for conflicts with peer ranges.";
  setup.note("remark", path, `TypeScript is raised, since \`break-if check\` cannot run on ${shownVersion}.${caveat}`);
  const version = raisedVersionOf(refusedVersion);
  const peers = findPeersThatReject(member, version);
  if (peers.length > 0) {
    setup.note("task", path, `TypeScript ${version} is outside the peer range of these packages. Upgrade them:`, peers);
  }
}

export function setUpTypeScriptRange(member: Member): void {
  for (const { path, range, key } of typeScriptRangesOf(member)) {
    const version = member.versionOf("typescript", range);
    if (!version || !refusalOf("tsc", version)) continue;
    const raisedRange = (range.startsWith("^") ? "^" : "~") + raisedVersionOf(version);
    const isRaised = member.setup.attempt(path, [`"typescript": "${raisedRange}"`], (file) => {
      if (/[:/]/.test(range)) {
        throw new LeftAloneError("its TypeScript is an alias or a path, and too old for `break-if check`");
      }
      if (key) setValue(file, [key, "typescript"], raisedRange);
      else file.text = file.text.replace(CATALOG_TYPESCRIPT_ENTRY, (entry) => (entry === range ? raisedRange : entry));
    });
    if (isRaised) noteRaisedRange(member, path, version);
  }
}

/** Names each range that looks like one that `init` writes. */
export function noteRangesToRestore(member: Member): void {
  const raisedVersions = HOSTS.tsc.refused.map(([from]) => raisedVersionOf(from));
  for (const { path, range } of typeScriptRangesOf(member)) {
    if (!raisedVersions.includes(range.slice(1))) continue;
    member.setup.note(
      "remark",
      path,
      `TypeScript stays at ${range}. If init has raised it, you may put your old range back.`,
    );
  }
}

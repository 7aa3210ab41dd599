import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { outputOf, run } from "./commands.js";
import { root } from "./hosts.js";

/** Vitest's global set-up: packs and unpacks the package once for all tests. */
export default async function pack({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), "break-if-pack-"));
  await outputOf(run("npm", ["pack", "--ignore-scripts", "--silent", "--pack-destination", folder], { cwd: root }));
  const [tarball] = readdirSync(folder);
  execFileSync("tar", ["-xzf", tarball], { cwd: folder });
  provide("tarball", join(folder, tarball));
  provide("unpacked", join(folder, "package"));
  return () => rmSync(folder, { recursive: true });
}

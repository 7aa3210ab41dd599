import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/**
 * Installs a program from conda-forge, once, and returns its folder. That is outside the checkout, where a tsserver in
 * it would find our plugin unaided. `platform` names another system than this one, such as "win-64".
 */
export function installFromConda(name, version, platform) {
  const folder = join(tmpdir(), "break-if-programs", platform ?? "", `${name}-${version}`);
  const records = join(folder, "conda-meta");
  const isInstalled =
    existsSync(records) && readdirSync(records).some((record) => record.startsWith(`${name}-${version}`));
  if (!isInstalled) {
    const flags = ["--quiet", "--yes", "--prefix", folder, ...(platform ? ["--platform", platform] : [])];
    execFileSync("micromamba", ["create", ...flags, "-c", "conda-forge", `${name}=${version}`]);
  }
  return folder;
}

// The variables that lead Biome, and the Git that it starts, into the mirror.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { realPathOf } from "../../shared/paths.ts";
import { hasFlag } from "./arguments.ts";
import { GIT_FLAGS } from "./biome-arguments.ts";
import type { Mirror } from "./mirror.ts";

export function biomeEnvironmentIn(mirror: Mirror, args: string[]): NodeJS.ProcessEnv {
  const toMirrorPath = (path: string): string => mirror.toMirrorPath(realPathOf(resolve(path)));
  const { BIOME_CONFIG_PATH } = process.env;
  const env: NodeJS.ProcessEnv = BIOME_CONFIG_PATH ? { BIOME_CONFIG_PATH: toMirrorPath(BIOME_CONFIG_PATH) } : {};
  if (!hasFlag(args, GIT_FLAGS)) return env;

  // In a submodule, Git's own config names the work tree. Git would then find no file in the mirror.
  const { stdout } = spawnSync("git", ["rev-parse", "--absolute-git-dir", "--show-toplevel"], { encoding: "utf8" });
  const [gitFolder, workTree] = (stdout ?? "").split("\n");
  return gitFolder && workTree ? { ...env, GIT_DIR: gitFolder, GIT_WORK_TREE: toMirrorPath(workTree) } : env;
}

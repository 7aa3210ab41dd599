const [major = 0, minor = 0, patch = 0] = process.versions.node.split(".").map(Number);

const isAtLeast = (line: number, wantedMinor: number, wantedPatch = 0): boolean =>
  major === line && (minor > wantedMinor || (minor === wantedMinor && patch >= wantedPatch));

/** Earlier `registerHooks` reject CommonJS without a source, and give all imported CommonJS a reduced `require`. */
export const HAS_SOUND_SYNC_HOOKS = isAtLeast(22, 22, 3) || isAtLeast(24, 11, 1) || isAtLeast(25, 1) || major > 25;

/** Whether the imports of an ES module that `require()` loads pass through the hooks. */
export const HOOKS_REACH_REQUIRED_MODULES = isAtLeast(22, 15) || major > 22;

export const HAS_IMPORT_META_MAIN = isAtLeast(22, 18) || isAtLeast(24, 2) || major > 24;

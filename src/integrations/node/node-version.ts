const [major = 0, minor = 0, patch = 0] = process.versions.node.split(".").map(Number);

/** Whether Node has exactly this major version, and at least this minor and patch. Each major has its own fixes. */
function isInMajorSince(wantedMajor: number, wantedMinor: number, wantedPatch = 0): boolean {
  if (major !== wantedMajor) return false;
  return minor > wantedMinor || (minor === wantedMinor && patch >= wantedPatch);
}

/**
 * Whether we can use `module.registerHooks`. In earlier versions it rejects CommonJS without a source, and gives all
 * imported CommonJS a reduced `require`.
 */
export const HAS_SOUND_SYNC_HOOKS =
  isInMajorSince(22, 22, 3) || isInMajorSince(24, 11, 1) || isInMajorSince(25, 1) || major > 25;

/** Whether the imports of an ES module that `require()` loads pass through the hooks. */
export const HOOKS_REACH_REQUIRED_MODULES = isInMajorSince(22, 15) || major > 22;

export const HAS_IMPORT_META_MAIN = isInMajorSince(22, 18) || isInMajorSince(24, 2) || major > 24;

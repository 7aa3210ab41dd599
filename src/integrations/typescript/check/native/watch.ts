// Notices when a compilation is out of date. It polls, which also works for atomic saves, links and network drives.
import { setTimeout as sleep } from "node:timers/promises";
import { isInNodeModules, statOf } from "../../../../hosts/files.ts";
import type { NativeApi } from "../../native-api.ts";
import { tryParseNativeConfig } from "./project.ts";

const SHORTEST_PAUSE_MS = 200;
/** A pause is this many times as long as the last poll, so that polling stays cheap in a large project. */
const PAUSE_TO_POLL_RATIO = 30;
const POLLS_PER_NODE_MODULES_CHECK = 5;
/** We wait this long after a change, because a save or a checkout takes several writes. */
const SETTLING_TIME_MS = 50;

/** Returns a string that changes when the file does. For a folder, it tells only that the folder exists. */
function changeStampOf(path: string): string {
  const stats = statOf(path);
  if (!stats) return "missing";
  return stats.isDirectory() ? "folder" : `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

/** Remembers each path that a compilation has read or failed to find, with its state at that moment. */
export class WatchedInputs {
  private readonly stamps = new Map<string, string>();
  private readonly rootsByConfig = new Map<string, string[]>();

  readonly notePath = (path: string): void => {
    if (!this.stamps.has(path)) this.stamps.set(path, changeStampOf(path));
  };

  /** Also notes the config's list of files, since a new file can match `include` while no watched file changes. */
  noteConfig(api: NativeApi, config: string): void {
    this.notePath(config);
    this.rootsByConfig.set(config, configRootsOf(api, config));
  }

  /**
   * Waits until an input changes, and then forgets all inputs. A config may include the compilation's own `outputs`,
   * whose appearance does not count as a change.
   */
  async untilChanged(api: NativeApi, outputs: Set<string>): Promise<void> {
    let lastPollMs = 0;
    for (let poll = 1; ; poll++) {
      await sleep(Math.max(SHORTEST_PAUSE_MS, PAUSE_TO_POLL_RATIO * lastPollMs));
      const start = performance.now();
      const withNodeModules = poll % POLLS_PER_NODE_MODULES_CHECK === 0;
      if (this.hasChangedFile(withNodeModules) || this.hasChangedRoots(api, outputs)) break;
      lastPollMs = performance.now() - start;
    }
    await sleep(SETTLING_TIME_MS);
    this.stamps.clear();
    this.rootsByConfig.clear();
  }

  private hasChangedFile(withNodeModules: boolean): boolean {
    for (const [path, stamp] of this.stamps) {
      if (!withNodeModules && isInNodeModules(path)) continue;
      if (changeStampOf(path) !== stamp) return true;
    }
    return false;
  }

  private hasChangedRoots(api: NativeApi, outputs: Set<string>): boolean {
    const joinWithoutOutputs = (roots: string[]): string => roots.filter((root) => !outputs.has(root)).join("\n");
    return [...this.rootsByConfig].some(
      ([config, roots]) => joinWithoutOutputs(configRootsOf(api, config)) !== joinWithoutOutputs(roots),
    );
  }
}

function configRootsOf(api: NativeApi, config: string): string[] {
  return tryParseNativeConfig(api, config)?.fileNames ?? [];
}

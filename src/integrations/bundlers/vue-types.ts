// For `defineProps<Imported>()`, Vue's compiler parses the type's file from disk.
import { readFileSync, realpathSync } from "node:fs";
import type { Plugin } from "vite";
import { statOf } from "../../hosts/files.ts";
import { movedDetail, warnOnce } from "../../hosts/warnings.ts";
import { lower, SCRIPT_FILE, withCodeFrame } from "../../text/index.ts";
import { decode } from "../../hosts/encoding.ts";

interface FileSystem {
  fileExists(path: string): boolean;
  readFile(path: string): string | undefined;
  realpath?(path: string): string;
}

interface VueApi {
  options?: { script?: { fs?: FileSystem } };
}

/** Stands in for Vue's default, TypeScript's `sys`, which never throws. */
const DISK: FileSystem = {
  fileExists: (path) => statOf(path)?.isFile() ?? false,
  readFile: (path) => attempt(() => decode(readFileSync(path), path).text),
  realpath: (path) => attempt(() => realpathSync(path)) ?? path,
};

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function lowerVueTypes(plugins: readonly Plugin[], isWanted: (path: string) => boolean): void {
  for (const plugin of plugins) {
    if (plugin.name !== "vite:vue") continue;
    const api = plugin.api as VueApi | undefined;
    if (!api?.options) {
      const consequence = "`defineProps` can take a type from a file with the syntax only under `break-if exec`.";
      warnOnce(movedDetail("@vitejs/plugin-vue", "it does not show its options", consequence));
      continue;
    }
    const { script } = api.options;
    api.options = { ...api.options, script: { ...script, fs: lowering(script?.fs ?? DISK, isWanted) } };
  }
}

function lowering(fs: FileSystem, isWanted: (path: string) => boolean): FileSystem {
  return {
    fileExists: (path) => fs.fileExists(path),
    realpath: (path) => fs.realpath?.(path) ?? path,
    readFile(path) {
      const source = fs.readFile(path);
      if (source === undefined || !SCRIPT_FILE.test(path) || !isWanted(path)) return source;
      return withCodeFrame(source, path, () => lower(source, path, "run"))?.code ?? source;
    },
  };
}

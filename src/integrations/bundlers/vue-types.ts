// For `defineProps<Imported>()`, Vue's compiler parses the type's file from disk.
import { realpathSync } from "node:fs";
import type { Plugin } from "vite";
import { statOf, tryReadText } from "../../hosts/files.ts";
import { missingDetailMessage, warnOnce } from "../../hosts/warnings.ts";
import { lower, SCRIPT_FILE, withCodeFrame } from "../../text/index.ts";

interface FileSystem {
  fileExists(path: string): boolean;
  readFile(path: string): string | undefined;
  realpath?(path: string): string;
}

interface VueApi {
  options?: { script?: { fs?: FileSystem } };
}

/** Takes the place of Vue's default, TypeScript's `sys`. Like that, it never throws. */
const DISK: FileSystem = {
  fileExists: (path) => statOf(path)?.isFile() ?? false,
  readFile: tryReadText,
  realpath(path) {
    try {
      return realpathSync(path);
    } catch {
      return path;
    }
  },
};

/** Gives @vitejs/plugin-vue, if it is among the plugins, a file system that returns lowered text. */
export function lowerVueTypes(plugins: readonly Plugin[], isWanted: (path: string) => boolean): void {
  for (const plugin of plugins) {
    if (plugin.name !== "vite:vue") continue;
    const api = plugin.api as VueApi | undefined;
    if (!api?.options) {
      const consequence = "`defineProps` can take a type from a file with the syntax only under `break-if exec`.";
      warnOnce(missingDetailMessage("@vitejs/plugin-vue", "it does not show its options", consequence));
      continue;
    }
    const { script } = api.options;
    api.options = { ...api.options, script: { ...script, fs: withLoweredReads(script?.fs ?? DISK, isWanted) } };
  }
}

function withLoweredReads(fs: FileSystem, isWanted: (path: string) => boolean): FileSystem {
  return {
    fileExists: (path) => fs.fileExists(path),
    realpath: (path) => fs.realpath?.(path) ?? path,
    readFile(path) {
      const source = fs.readFile(path);
      if (source === undefined || !SCRIPT_FILE.test(path) || !isWanted(path)) return source;
      const lowered = withCodeFrame(source, path, () => lower(source, path, "run"));
      return lowered?.code ?? source;
    },
  };
}

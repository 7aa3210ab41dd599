import type { InstalledTypeScript } from "../../../../hosts/typescript.ts";
import {
  openNative,
  type NativeApi,
  type NativeLinks,
  type NativeModule,
  type NativeSnapshot,
} from "../../native-api.ts";

/** One process of the native compiler, which serves all programs of a run. */
export interface NativeCompiler {
  version: string;
  native: NativeModule;
  api: NativeApi;
  /** Under `--watch`, this adds a path to the watched ones. Call it for each file that we read without the compiler. */
  onLookUp: ((path: string) => void) | undefined;
  /** Reads the disk afresh, with `texts` and `symlinks` laid over it. The previous snapshot becomes unusable. */
  load(
    params: Parameters<NativeApi["createSnapshot"]>[0],
    texts?: Map<string, string>,
    symlinks?: NativeLinks,
  ): NativeSnapshot;
}

export function startCompiler(typescript: InstalledTypeScript, onLookUp?: (path: string) => void): NativeCompiler {
  let loaded: NativeSnapshot | undefined;
  const { native, api, createFileSystemLayer } = openNative(typescript, { onLookUp });
  return {
    version: typescript.version,
    native,
    api,
    onLookUp,
    load(params, texts = new Map(), symlinks) {
      const snapshot = api.createSnapshot({ ...params, fileSystem: createFileSystemLayer([...texts], { symlinks }) });
      // The old snapshot is disposed of last, so that the files which both share are not parsed again.
      loaded?.dispose();
      loaded = snapshot;
      return snapshot;
    },
  };
}

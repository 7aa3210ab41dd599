import type { InstalledTypeScript } from "../../../../hosts/typescript.ts";
import {
  openNative,
  type NativeApi,
  type NativeLinks,
  type NativeModule,
  type NativeSnapshot,
} from "../../native-api.ts";

/** One process of the native compiler, which serves all programs of a run. */
export interface Compiler {
  version: string;
  native: NativeModule;
  api: NativeApi;
  /** Set while watching. It must hear of each file that we read ourselves. */
  onLookUp: ((path: string) => void) | undefined;
  /** Reads the disk afresh, but for `texts` and `symlinks`. What was loaded before can no longer be used. */
  load(
    what: Parameters<NativeApi["createSnapshot"]>[0],
    texts?: Map<string, string>,
    symlinks?: NativeLinks,
  ): NativeSnapshot;
}

export function startCompiler(typescript: InstalledTypeScript, onLookUp?: (path: string) => void): Compiler {
  let loaded: NativeSnapshot | undefined;
  const { native, api, layerOf } = openNative(typescript, { onLookUp });
  return {
    version: typescript.version,
    native,
    api,
    onLookUp,
    load(what, texts = new Map(), symlinks) {
      const snapshot = api.createSnapshot({ ...what, fileSystem: layerOf([...texts], { symlinks }) });
      // Only now, so that the files which both have are not parsed again.
      loaded?.dispose();
      return (loaded = snapshot);
    },
  };
}

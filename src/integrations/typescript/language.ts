// Tells Volar, which drives TypeScript 5.9 and 6, how to lower a file and map it back.
import type { CodeMapping, Language, LanguagePlugin, VirtualCode } from "@volar/language-core";
import type {} from "@volar/typescript";
import type * as TypeScript from "typescript";
import { checkedFile, mayBeChecked, type CheckedFile } from "./checked-file.ts";

interface LoweredCode extends VirtualCode {
  file: CheckedFile;
  filename: string;
}

/** Formatting is off: it would indent the source by the nesting of the lowered text. */
const FEATURES = { verification: true, completion: true, semantic: true, navigation: true, structure: true };

/** Each stretch of the source is mapped once, so that a rename or a search finds it once. */
function mappingsOf({ lowered }: CheckedFile): CodeMapping[] {
  const mapped = new Set<number>();
  return lowered.segments.flatMap(({ role, start, end, source, copies }) => {
    if (!source || (role !== "kept" && (role !== "copy" || copies === 0)) || mapped.has(source.start)) return [];
    mapped.add(source.start);
    return { sourceOffsets: [source.start], generatedOffsets: [start], lengths: [end - start], data: FEATURES };
  });
}

/** `extraMappings` come after the file's own. */
export function createLanguagePlugin(
  extraMappings: (file: CheckedFile) => CodeMapping[] = () => [],
): LanguagePlugin<string, LoweredCode> {
  return {
    getLanguageId: () => undefined,
    createVirtualCode(filename, languageId, snapshot) {
      const file = mayBeChecked(filename) && checkedFile(snapshot.getText(0, snapshot.getLength()), filename);
      if (!file) return undefined;
      const { code } = file.lowered;
      return {
        id: "lowered",
        languageId,
        file,
        filename,
        mappings: [...mappingsOf(file), ...extraMappings(file)],
        snapshot: {
          getText: (start, end) => code.slice(start, end),
          getLength: () => code.length,
          getChangeRange: () => undefined,
        },
      };
    },
    typescript: {
      extraFileExtensions: [],
      getServiceScript(root) {
        const extension = /\.\w+$/.exec((root as LoweredCode).filename)![0];
        return { code: root, extension, scriptKind: scriptKindOf(extension) };
      },
    },
  };
}

/** The values of `ts.ScriptKind`, which tsc does not export. */
function scriptKindOf(extension: string): TypeScript.ScriptKind {
  const kinds = { js: 1, jsx: 2, ts: 3, tsx: 4 };
  return kinds[extension.toLowerCase().replace(/^\.[cm]?/, "") as keyof typeof kinds];
}

/** Volar decides once whether a file is ours. An edit can change that either way, so each new text starts afresh. */
export function reconsiderOnEdit({ scripts }: Language<string>): void {
  const set = scripts.set.bind(scripts);
  const snapshots = new Map<string, unknown>();
  scripts.set = (filename, snapshot, ...rest) => {
    if (snapshots.get(filename) !== snapshot) scripts.delete(filename);
    snapshots.set(filename, snapshot);
    return set(filename, snapshot, ...rest);
  };
}

export type FileLookup = (filename: string) => CheckedFile | undefined;

export function fileIn(language: Language<string> | undefined, filename: string): CheckedFile | undefined {
  return (language?.scripts.get(filename)?.generated?.root as LoweredCode | undefined)?.file;
}

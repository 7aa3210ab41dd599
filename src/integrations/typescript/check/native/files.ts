import { MAY_BE_A_FORM } from "../../../../text/index.ts";
import { cachedValue } from "../../../shared/cache.ts";
import { checkedFile, type CheckedFile, type LocatedMessage } from "../../checked-file.ts";
import type { NativeProgram } from "../../native-api.ts";
import type { NativeProject } from "./project.ts";

/** A file with our syntax. We parse it more slowly than TypeScript 7 checks it, so its lowered text is cached. */
export interface CachedFile {
  source: string;
  /** The lowered text that the checker reads. */
  code: string;
  /** Our own errors in the file. */
  problems: LocatedMessage[];
  /** Returns the file with its mapping to the source. After a cache hit, the first call has to parse the file. */
  checked(): CheckedFile;
}

/** The files of a program that have our syntax, by path. */
export type OurFiles = Map<string, CachedFile>;

/** Opens the project with our files lowered for the checker. */
export function openLowered(project: NativeProject): { program: NativeProgram; files: OurFiles } {
  const files: OurFiles = new Map();
  const program = project.open((source, path) => {
    const file = lowerWithCache(source, path);
    if (file) files.set(path, file);
    return file?.code;
  });
  return { program, files };
}

/** Lowers a file for the checker. Returns `undefined` for a plain file. */
function lowerWithCache(source: string, path: string): CachedFile | undefined {
  if (!MAY_BE_A_FORM.test(source)) return undefined;
  let file: CheckedFile | undefined;
  const entry = cachedValue(["types", path], source, () => {
    file = checkedFile(source, path);
    return file ? { code: file.lowered.code, problems: file.problems } : undefined;
  });
  if (!entry) return undefined;
  function checked(): CheckedFile {
    file ??= checkedFile(source, path)!;
    return file;
  }
  return { ...entry, source, checked };
}

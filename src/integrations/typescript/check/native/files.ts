import { MAY_BE_A_FORM } from "../../../../text/index.ts";
import { cachedValue } from "../../../shared/cache.ts";
import { checkedFile, type CheckedFile, type PlacedMessage } from "../../checked-file.ts";
import type { NativeProgram } from "../../native-api.ts";
import type { NativeProject } from "./project.ts";

/** A file with the syntax. Parsing it takes longer than TypeScript 7 takes to check it, so its text is cached. */
export interface CachedFile {
  source: string;
  /** What the checker reads. */
  code: string;
  problems: PlacedMessage[];
  /** Leads back to the source. It may cost a parse. */
  checked(): CheckedFile;
}

/** By path. */
export type Files = Map<string, CachedFile>;

/** Opens the project as the checker reads it. `files` are those with the syntax. */
export function openLowered(project: NativeProject): { program: NativeProgram; files: Files } {
  const files: Files = new Map();
  const program = project.open((source, path) => {
    const file = cachedFile(source, path);
    if (file) files.set(path, file);
    return file?.code;
  });
  return { program, files };
}

function cachedFile(source: string, path: string): CachedFile | undefined {
  if (!MAY_BE_A_FORM.test(source)) return undefined;
  let file: CheckedFile | undefined;
  const known = cachedValue(["types", path], source, () => {
    file = checkedFile(source, path);
    return file && { code: file.lowered.code, problems: file.problems };
  });
  return known && { ...known, source, checked: () => (file ??= checkedFile(source, path)!) };
}

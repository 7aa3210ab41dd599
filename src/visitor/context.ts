import type { Names } from "../analysis/names.ts";
import type { Node } from "../syntax/nodes.ts";

/** What lowering one file to nodes needs from its surroundings. */
export interface TreeContext {
  names: Names;
  /** Whether the file was parsed with Babel's `estree` plugin. */
  isEstree: boolean;
  /** Whether a Babel assumption, such as `iterableIsArray`, makes `for … of` accept array-likes. */
  redefinesForOf: boolean;
  /** Parses generated code to Babel or ESTree nodes, like the file's. The result is cached, so callers must copy it. */
  parseStatements(code: string): Node[];
  /** Whether only blanks follow the offset on its line. */
  endsLine(offset: number): boolean;
}

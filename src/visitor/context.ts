import type { Names } from "../analysis/names.ts";
import type { Node } from "../syntax/nodes.ts";

/** What lowering one file to nodes needs from its surroundings. */
export interface TreeContext {
  names: Names;
  isEstree: boolean;
  /** The user's Babel config gives `for … of` a meaning of its own, for array-likes. */
  redefinesForOf: boolean;
  /** Parses generated statements to the same flavour of nodes as the file's. */
  parseStatements(code: string): Node[];
  /** Whether only blanks follow the offset on its line. */
  endsLine(offset: number): boolean;
}

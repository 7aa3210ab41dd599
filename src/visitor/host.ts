import type * as BabelTypes from "@babel/types";
import type { Names } from "../analysis/names.ts";
import type { Node } from "../syntax/nodes.ts";

/** What lowering one file to nodes needs from its surroundings. */
export interface Host {
  /** The builders of the @babel/core that runs us. */
  t: typeof BabelTypes;
  names: Names;
  /** Parses generated statements to the same flavour of nodes as the file's. */
  parseStatements(code: string): Node[];
  /** Whether only blanks follow the offset on its line. */
  endsLine(offset: number): boolean;
}

// The entry point of the analysis, which runs between the parser and either emitter.
import type { ParseSession } from "../syntax/base-parser.ts";
import type { ParsedFile } from "../syntax/nodes.ts";
import type { Form } from "./forms.ts";
import { Names } from "./names.ts";
import { createFormPath, type FormPath } from "./form-paths.ts";
import { visitBreakIf } from "./visit/break-if.ts";
import { visitContinueHere } from "./visit/continue-here.ts";
import { visitLoop } from "./visit/loop.ts";
import { visitMark } from "./visit/mark.ts";
import { visitRepeat } from "./visit/repeat.ts";
import { visitResult } from "./visit/result.ts";
import { Walk, type Visitors } from "./walk.ts";

export interface Analysis {
  /** All forms of the file. An outer form comes before the forms in it. */
  forms: Form[];
  /** The root of the tree of paths that lead to the forms. */
  programPath: FormPath;
  names: Names;
}

const VISITORS: Visitors = {
  BreakIfStatement: visitBreakIf,
  MarkedStatement: visitMark,
  RepeatStatement: visitRepeat,
  ContinueHereStatement: visitContinueHere,
  TryResult: visitResult,
  DoWhileStatement: visitLoop,
  ForInStatement: visitLoop,
  ForOfStatement: visitLoop,
  ForStatement: visitLoop,
  WhileStatement: visitLoop,
};

/** Finds and checks the forms of a file. Problems are thrown, or pushed to `file.errors` if `recover` is set. */
export function analyze(file: ParsedFile, source: string, session: ParseSession, recover: boolean): Analysis {
  const names = new Names(source, file.program);
  const walk = new Walk(VISITORS, session, names, recover ? file.errors : undefined);
  const programPath = createFormPath(file.program, "program", undefined);
  const mayHaveForms = session.ourSyntaxOffsets.length > 0;
  if (mayHaveForms) walk.start(programPath);
  // The walk lists each loop on entry, before it can know of a `continue>`. Drop the loops that have none.
  const forms = walk.forms.filter((form) => form.kind !== "loop" || form.sites.length > 0);
  return { forms, programPath, names };
}

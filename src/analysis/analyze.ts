import type { ParseSession } from "../syntax/base-parser.ts";
import type { ParsedFile } from "../syntax/nodes.ts";
import type { Form } from "./forms.ts";
import { Names } from "./names.ts";
import { trailTo, type Trail } from "./form-paths.ts";
import { visitBreakIf } from "./visit/break-if.ts";
import { visitContinueHere } from "./visit/continue-here.ts";
import { visitLoop } from "./visit/loop.ts";
import { visitMark } from "./visit/mark.ts";
import { visitRepeat } from "./visit/repeat.ts";
import { visitResult } from "./visit/result.ts";
import { Walk, type Visitors } from "./walk.ts";

export interface Analysis {
  /** Outer forms come before the forms in them. */
  forms: Form[];
  /** From the program to each form. */
  trail: Trail;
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
  const trail = trailTo(file.program, "program", undefined);
  if (session.sightings.length > 0) walk.start(trail);
  // Loops are listed on entry, before it is known whether they have a `continue>`.
  const forms = walk.forms.filter((form) => form.kind !== "loop" || form.sites.length > 0);
  return { forms, trail, names };
}

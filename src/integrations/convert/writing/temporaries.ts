// Removes the *temporary* of a step: a variable that only the guard and the *unwrapping* right after it read.
//
//   const userResult = load();
//   if (userResult.error) return;
//   const user = userResult.data;
//   const saved = save(user);
//   if (saved.error) return;
//
// becomes
//
//   try const { data: user } = load();
//   try save(user);
//
// A pattern is taken apart right after its check, so each getter runs as often as it did, and at the same point. That
// would not hold for a property that is read later, or in the middle of an expression. There the temporary stays.
import type { Expression, VariableDeclaration } from "@babel/types";
import { insertionAt, hasLineBreak, type Span } from "../../../text/index.ts";
import {
  freeReferences,
  isAnonymous,
  spanOf,
  statementListOf,
  withoutParentheses,
  type Node,
  type SourceText,
} from "../../../text/tree.ts";
import type { Guard, Temporary, Unwrapped } from "../finding/guards.ts";
import type { Series } from "../finding/series.ts";
import { hasAttachedComment, isToolComment, startWithLeadingComments } from "./comments.ts";
import type { CopyingEdit } from "./conversion.ts";
import { endWithTrailingComments } from "./layout.ts";
import { statementsMentioning } from "./uses.ts";

/** Returns the series with a `temporary` on each guard that can lose it, or `undefined` if no guard can. */
export function removingTemporaries(source: SourceText, filename: string, series: Series): Series | undefined {
  const steps = new Set(series.guards.map(({ previous }) => previous));
  const guards = series.guards.map((guard) => {
    const temporary = temporaryOf(source, filename, guard);
    // In `const data = result.data; if (data.error) …`, the unwrapping is a step itself.
    if (!temporary || temporary.unwrappings.some((statement) => steps.has(statement))) return guard;
    const next = statementListOf(guard.path.parent!.node)![guard.index + temporary.unwrappings.length + 1];
    return { ...guard, temporary, next };
  });
  return guards.some(({ temporary }) => temporary) ? { ...series, guards: guards as Series["guards"] } : undefined;
}

function temporaryOf(source: SourceText, filename: string, guard: Guard): Temporary | undefined {
  const { previous: step, substitutions, path } = guard;
  if (substitutions.size === 0 || !isConstOrLet(step)) return undefined;
  const { id, init } = step.declarations[0]!;
  if (id.type !== "Identifier" || id.typeAnnotation || isAnonymous(init!)) return undefined;
  if (freeReferences(init!).some(({ name }) => name === id.name)) return undefined;

  const mentions = statementsMentioning(source, filename, path.parent!, id.name);
  if (!mentions || mentions[0] !== guard.index - 1) return undefined;
  // The first two mentions are the step and the guard. All others must follow without a gap.
  const unwrappingCount = mentions.length - 2;
  if (mentions.at(-1) !== guard.index + unwrappingCount) return undefined;
  const statements = statementListOf(path.parent!.node)!;
  const unwrappings = statements.slice(guard.index + 1, guard.index + 1 + unwrappingCount);
  if (!unwrappings.every(isConstOrLet) || unwrappings.some(({ kind }) => kind !== unwrappings[0]!.kind)) {
    return undefined;
  }

  const parts = unwrappedParts(source, id.name, unwrappings);
  if (!parts || (parts.length === 0 && !canBeBareStep(source, init!))) return undefined;
  const temporary = { step, unwrappings, parts };
  return needsItsComments(source, guard, id.name, temporary) ? undefined : temporary;
}

/** Only these can be temporaries: a `var` is visible elsewhere, and a `using` disposes of its value. */
function isConstOrLet(node: Node | undefined): node is VariableDeclaration {
  return node?.type === "VariableDeclaration" && (node.kind === "const" || node.kind === "let");
}

/** At the start of a statement, these would begin a block or a declaration. */
const STARTS_NO_EXPRESSION = /^(\{|(async\s+)?function\b|class\b)/;

/**
 * Whether `const x = expression;` may become `try expression;`. A name and an assignment may not: they eject without a
 * constant, so the round trip would fail.
 */
export function canBeBareStep(source: SourceText, expression: Expression): boolean {
  const { type } = withoutParentheses(expression);
  const hasName = type === "Identifier" || type === "AssignmentExpression";
  return !hasName && !STARTS_NO_EXPRESSION.test(source.slice(expression));
}

/** Returns what the statements take from the variable `name`, or `undefined` if no one pattern could take the same. */
function unwrappedParts(source: SourceText, name: string, statements: VariableDeclaration[]): Unwrapped[] | undefined {
  const isTemporary = (node: Node | null | undefined): boolean => node?.type === "Identifier" && node.name === name;
  const declarators = statements.flatMap(({ declarations }) => declarations);
  const parts: Unwrapped[] = [];
  for (const { id, init } of declarators) {
    const hasAnnotation = "typeAnnotation" in id && id.typeAnnotation;
    const usesTemporary = freeReferences(id).some((reference) => reference.name === name);
    if (hasAnnotation || usesTemporary || hasLineBreak(source.slice(id))) return undefined;

    if (isTemporary(init) && id.type !== "Identifier" && declarators.length === 1) return [{ target: id }];
    if (init?.type !== "MemberExpression" || !isTemporary(init.object)) return undefined;
    if (init.computed || init.property.type !== "Identifier") return undefined;
    parts.push({ key: init.property.name, target: id });
  }
  return parts;
}

/** Whether a comment stands in the code that would go, speaks of the temporary, or instructs a tool about the step. */
function needsItsComments(source: SourceText, guard: Guard, name: string, { step, unwrappings }: Temporary): boolean {
  const guardEnd = source.visibleSpanOf(guard.path.node).end;
  const end = endWithTrailingComments(source, unwrappings.at(-1) ?? guard.path.node);
  const inDeclaration = source.commentsIn(step.start!, step.declarations[0]!.init!.start!);
  const inUnwrapping = unwrappings.length > 0 ? source.commentsIn(guardEnd, end) : [];
  if (inDeclaration.length > 0 || inUnwrapping.length > 0 || hasAttachedComment(source, step.start!)) return true;

  const namesTemporary = (comment: Span): boolean =>
    source
      .slice(comment)
      .split(/[^\p{ID_Continue}$]+/u)
      .includes(name);
  const nearby = source.commentsIn(startWithLeadingComments(source, step), end);
  return nearby.some((comment) => namesTemporary(comment) || isToolComment(source, comment));
}

/** Returns the edits that rewrite the step's declaration. marks.ts removes the unwrapping, together with the guard. */
export function temporaryEdits(source: SourceText, { step, unwrappings, parts }: Temporary): CopyingEdit[] {
  const { id, init } = step.declarations[0]!;
  if (parts.length === 0) return [{ start: step.start!, end: init!.start!, text: "" }];

  const { end } = spanOf(id);
  const edits: CopyingEdit[] = [{ start: step.start!, end, text: `${unwrappings[0]!.kind} ` }];
  const isWholePattern = parts[0]!.key === undefined;
  for (const [index, { key, target }] of parts.entries()) {
    const text = source.slice(target);
    if (!isWholePattern) edits.push(insertionAt(end, index === 0 ? "{ " : ", "));
    if (key !== undefined && key !== text) edits.push(insertionAt(end, `${key}: `));
    edits.push({ ...insertionAt(end, text), copiedFrom: target.start! });
  }
  if (!isWholePattern) edits.push(insertionAt(end, " }"));
  return edits;
}

// Puts the value of a step into a constant, if `try.result` cannot read a variable of the user's. Here this file
// writes `const _result =`, and moves the pattern after the check:
//
//   break if try.result.error {
//     try const { data } = load();
//   }
//
// becomes
//
//   _breakIf: {
//     const _result = load(); if (_result.error) break _breakIf; const { data } = _result;
//   }
import type * as t from "@babel/types";
import type { MarkForm, StepValue } from "../../analysis/forms.ts";
import { isAnonymous } from "../../analysis/values.ts";
import { keywordSpan, spanOf } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import { moved, replacement, type Piece } from "../edits/edits.ts";
import { stepCoverageHint } from "./coverage.ts";
import { keptTriviaIn } from "./layout.ts";
import { copyNode } from "./result.ts";
import { tupleKeeper } from "./type-hints/tuples.ts";

/** The statements that the caller must write around a step's check. They have no semicolons. */
export interface StatementsAroundCheck {
  before?: Piece[];
  after?: Piece[];
}

/** Rewrites the step so that its check can read its value. Both labeled blocks and guards use this. */
export function holdValue(context: Context, mark: MarkForm, value: StepValue): StatementsAroundCheck {
  const { constant } = value;
  // `try const x = f()` or `try x = f()` stays as it is. If a constant is needed, it copies `x` afterwards.
  if (value.kind === "name") return constant ? { before: [`const ${constant} = ${value.target}`] } : {};

  const { edits } = context;
  const marker = keywordSpan(mark.node, "try");
  const { start } = spanOf(value.statement);
  if (!constant) {
    // The step is a bare name, as in `try job;`. Without `void`, a linter would call it an unused expression.
    edits.replace(start, start, marker, ["void "]);
    return {};
  }
  if (value.kind === "pattern") return { after: splitDestructuring(context, mark, value, constant) };

  edits.replace(start, start, marker, [`${constKeywordFor(mark, value)}${constant} = `]);
  wrapInitializer(context, value.statement.expression);
  return {};
}

/**
 * A label cannot stand on a declaration, so a labeled step gets an empty statement first: `name: ; const …`. That is
 * safe, since nothing in a statement with a value can jump to the label.
 */
function constKeywordFor(mark: MarkForm, value: StepValue): string {
  const hasLabel = mark.statement !== mark.node || mark.node.body !== value.statement;
  return hasLabel ? "; const " : "const ";
}

/** Turns `let { a } = f()` into `const _result = f()`. Returns `let { a } = _result`, which goes after the check. */
function splitDestructuring(
  context: Context,
  mark: MarkForm,
  value: StepValue & { kind: "pattern" },
  constant: string,
): Piece[] {
  const { statement } = value;
  const declarator = statement.declarations[0]!;
  const { id, init } = declarator;
  // A type annotation stays where it is, and so describes the constant.
  const annotation = "typeAnnotation" in id ? id.typeAnnotation : undefined;
  const pattern = { start: spanOf(id).start, end: annotation ? spanOf(annotation).start : spanOf(id).end };
  const keywordAndPattern = { start: spanOf(statement).start, end: pattern.end };

  // A style that must keep line numbers copies the pattern onto one line, and leaves its line breaks behind.
  // But a pattern that holds a form must move, to take that form's edits along.
  const movesPattern = context.style.layout.line || value.holdsForm;
  const trivia = movesPattern ? [] : keptTriviaIn(context, keywordAndPattern.start, keywordAndPattern.end);
  context.edits.replaceMovable(keywordAndPattern, keywordSpan(mark.node, "try"), [
    replacement(constKeywordFor(mark, value), keywordAndPattern),
    replacement(constant, pattern),
    ...trivia,
  ]);
  wrapInitializer(context, init!, tupleKeeper(context, declarator));

  const declaration = movesPattern
    ? [moved(keywordAndPattern)]
    : [`${statement.kind} `, ...copyNode(context, id, 1, pattern)];
  return [stepCoverageHint(context, mark), ...declaration, " = ", replacement(constant, spanOf(init!))];
}

/** Wraps the constant's initializer in a call of `callee` if one is given, or else in parentheses if it needs them. */
function wrapInitializer({ edits }: Context, expression: t.Expression, callee?: string): void {
  const opener = callee ? `${callee}(` : initializerOpener(expression);
  if (!opener) return;
  const { start, end } = spanOf(expression);
  edits.replace(start, start, undefined, [opener]);
  edits.closeExpression(end, ")");
}

function initializerOpener(expression: t.Expression): string {
  // `const _result = () => {}` would name the function `_result`. In `(void 0, () => {})`, it stays anonymous.
  if (isAnonymous(expression)) return "(void 0, ";
  // `const _result = a, b` would declare `b`.
  return expression.type === "SequenceExpression" ? "(" : "";
}

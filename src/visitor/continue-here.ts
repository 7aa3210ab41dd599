// Lowers `continue>` to the code that starts the loop's next iteration: here, copies of the update and the test.
//
//   for (let i = 0; i < n; i++) {
//     continue>;
//   }
//
// becomes
//
//   for (let i = 0; i < n; i++) {
//     i++;
//     if (!(i < n)) break;
//   }
//
// An iterating loop (`for … of`, `for await … of` or `for … in`) has no such parts to copy. So a loop template from
// src/iteration replaces the loop, and also supplies the code for each `continue>`.
import type * as t from "@babel/types";
import { exitLabel, type ContinueHereForm, type LoopForm } from "../analysis/forms.ts";
import { isIteratingLoop, loopTargetOf, loopTestOf } from "../analysis/kinds.ts";
import { fastestTemplate } from "../iteration/fastest.ts";
import { generatorTemplate } from "../iteration/generator.ts";
import { PLACEHOLDERS, type LoopTemplate } from "../iteration/template.ts";
import {
  assignmentExpression,
  breakStatement,
  countInCoverage,
  emptyStatement,
  expressionStatement,
  ifStatement,
  labeledStatement,
  negatedExpression,
  sequenceExpression,
} from "./build.ts";
import { cloneCondition, cloneNode } from "./clone.ts";
import { attachComments, commentsIn } from "./comments.ts";
import type { TreeContext } from "./context.ts";
import { keywordLocation, locationUpTo, setLocation, type NodeLocation } from "./locations.ts";
import { fillLoopTemplate } from "./loop-template.ts";

/**
 * If the user's Babel config redefines `for … of`, we need the generator template, which keeps the user's `for … of`.
 */
function chooseLoopTemplate({ names, redefinesForOf }: TreeContext, loop: t.ForXStatement): LoopTemplate {
  const isRedefined = redefinesForOf && loop.type === "ForOfStatement" && !loop.await;
  return isRedefined ? generatorTemplate(loop, names) : fastestTemplate(loop, names);
}

export function lowerContinueHere(context: TreeContext, form: ContinueHereForm): t.Statement[] {
  const { loop } = form;
  const marker = keywordLocation(form.node, "continue>");
  // The loop is missing only after an error, with `errorRecovery`.
  if (!loop) return [emptyStatement(marker)];

  const label = exitLabel(form, loop);
  if (isIteratingLoop(loop.node)) return buildIteratorAdvance(context, form, loop.node, label, marker);
  const statements = buildUpdateAndTest(loop.node, label, marker);
  // `for (;;)` has neither an update nor a test.
  return statements.length > 0 ? statements : [emptyStatement(marker)];
}

/** Builds the statements that assign the next element to the loop's variable, or leave the loop if there is none. */
function buildIteratorAdvance(
  context: TreeContext,
  form: ContinueHereForm,
  loop: t.ForXStatement,
  label: string | undefined,
  marker: NodeLocation,
): t.Statement[] {
  const code = chooseLoopTemplate(context, loop).advance(form, label ? `break ${label}` : "break");
  const statements = fillLoopTemplate(context, code, marker, { [PLACEHOLDERS.target]: () => cloneLoopTarget(loop) });
  // The last `if` tests whether there is another element. It is the only branch here that coverage should count.
  countInCoverage(statements.findLast(({ type }) => type === "IfStatement")!);
  return statements;
}

/** Builds `update; if (!test) break label;`, without the parts that the loop does not have. */
function buildUpdateAndTest(loop: t.Loop, label: string | undefined, marker: NodeLocation): t.Statement[] {
  const statements: t.Statement[] = [];
  if (loop.type === "ForStatement" && loop.update) statements.push(expressionStatement(cloneNode(loop.update), marker));
  const test = loopTestOf(loop);
  if (test) {
    const hasEnded = negatedExpression(cloneCondition(test));
    statements.push(ifStatement(hasEnded, breakStatement(label, marker), null, marker));
  }
  return statements;
}

/**
 * Lowers a loop that contains `continue>`. An iterating loop is replaced by its template, and the user's labels move to
 * the loop inside the template. Any other loop stays, and gets a label if a `continue>` in a `switch` needs one.
 */
export function lowerLoop(context: TreeContext, { node, labels, addedLabel }: LoopForm): t.Statement[] {
  if (!isIteratingLoop(node)) return [addedLabel ? labeledStatement(addedLabel, node, node) : node];

  const labelNames = addedLabel ? [addedLabel] : labels.map(({ label }) => label.name);
  const addLabels = (newLoop: t.Statement): t.Statement =>
    labelNames.reduceRight((body, name) => labeledStatement(name, body, node), newLoop);

  const template = chooseLoopTemplate(context, node);
  const code = template.frame!.replace(PLACEHOLDERS.sourceAlias, context.names.fresh("source"));
  const [block] = fillLoopTemplate(context, code, locationUpTo(node, node.body), {
    [PLACEHOLDERS.source]: () => iteratedExpression(node),
    [PLACEHOLDERS.target]: () => cloneLoopTarget(node),
    [PLACEHOLDERS.body]: () => unwrapLoopBody(node.body),
    [PLACEHOLDERS.labels]: (newLoop) => addLabels(setLocation(newLoop!, node)),
  }) as [t.Statement];

  const labelComments = labels.flatMap(({ label }) => commentsIn(label));
  attachComments(block, "leadingComments", [...labelComments, ...commentsIn(node.left)]);
  return [setLocation(block, node)];
}

/** Copies the loop's variable or pattern for use in an assignment, where a type annotation is not allowed. */
function cloneLoopTarget(loop: t.ForXStatement): t.Node {
  const target = cloneNode(loopTargetOf(loop));
  if (loop.left.type === "VariableDeclaration" && "typeAnnotation" in target) target.typeAnnotation = null;
  return target;
}

/**
 * Returns the expression after `of` or `in`. Sloppy mode allows `for (var key = first in object)`, and for that loop
 * the result is `(key = first, object)`.
 */
function iteratedExpression(loop: t.ForXStatement): t.Expression {
  const init = loop.left.type === "VariableDeclaration" ? loop.left.declarations[0]!.init : undefined;
  if (!init) return loop.right;
  const assignment = assignmentExpression(cloneLoopTarget(loop) as t.Identifier, cloneNode(init), loop.left);
  return sequenceExpression([assignment, loop.right], loop.right);
}

/**
 * Returns the body's statements, and gives the comments before its `{` to the first one. The braces can go because the
 * analysis has made sure that the body's declarations do not clash with the loop's.
 */
function unwrapLoopBody(body: t.Statement): t.Statement[] {
  if (body.type !== "BlockStatement") return [body];
  attachComments(body.body[0]!, "leadingComments", body.leadingComments);
  return body.body;
}

import type * as t from "@babel/types";
import { exitLabel, type ContinueHereForm, type LoopForm } from "../analysis/forms.ts";
import { isIteratingLoop, targetOf, testOf } from "../analysis/kinds.ts";
import { fastest } from "../iteration/fastest.ts";
import { relay } from "../iteration/generator.ts";
import { HOLES, type Scaffold } from "../iteration/template.ts";
import {
  assignment,
  breakTo,
  copyOf,
  copyOfTest,
  emptyStatement,
  expressionStatement,
  ifThen,
  keywordPlace,
  labeled,
  negation,
  placed,
  placeUpTo,
  sequence,
  uncounted,
} from "./build.ts";
import { attach, commentsIn } from "./comments.ts";
import type { TreeContext } from "./context.ts";
import { fillScaffold } from "./loop-template.ts";

/** If the user's Babel config redefines `for … of`, a relay is used, since it still has such a loop. */
function scaffoldOf({ names, redefinesForOf }: TreeContext, loop: t.ForXStatement): Scaffold {
  return redefinesForOf && loop.type === "ForOfStatement" && !loop.await ? relay(loop, names) : fastest(loop, names);
}

export function lowerContinueHere(context: TreeContext, site: ContinueHereForm): t.Statement[] {
  const { loop } = site;
  const marker = keywordPlace(site.node, "continue>");
  const statements: t.Statement[] = [];

  if (loop && isIteratingLoop(loop.node)) {
    const { node } = loop;
    const label = exitLabel(site, loop);
    const code = scaffoldOf(context, node).advance(site, label ? `break ${label}` : "break");
    statements.push(...fillScaffold(context, code, marker, { [HOLES.target]: () => copyOfTarget(node) }));
    // Whether there is another element is the one branch that coverage should see.
    uncounted(
      statements.findLast(({ type }) => type === "IfStatement")!,
      false,
    );
  } else if (loop) {
    const update = loop.node.type === "ForStatement" && loop.node.update;
    const test = testOf(loop.node);
    if (update) statements.push(expressionStatement(copyOf(update), marker));
    if (test) statements.push(ifThen(negation(copyOfTest(test)), breakTo(exitLabel(site, loop), marker), null, marker));
  }
  return statements.length > 0 ? statements : [emptyStatement(marker)];
}

export function lowerLoop(context: TreeContext, { node, labels, addedLabel }: LoopForm): t.Statement[] {
  if (!isIteratingLoop(node)) return [addedLabel ? labeled(addedLabel, node, node) : node];

  const labelNames = addedLabel ? [addedLabel] : labels.map(({ label }) => label.name);
  const code = scaffoldOf(context, node).frame!.replace(HOLES.sourceAlias, context.names.fresh("source"));
  const [frame] = fillScaffold(context, code, placeUpTo(node, node.body), {
    [HOLES.source]: () => sourceOf(node),
    [HOLES.target]: () => copyOfTarget(node),
    [HOLES.body]: () => statementsIn(node.body),
    [HOLES.labels]: (loop) => labelNames.reduceRight((body, name) => labeled(name, body, node), placed(loop!, node)),
  }) as [t.Statement];

  attach(frame, "leadingComments", [...labels.flatMap(({ label }) => commentsIn(label)), ...commentsIn(node.left)]);
  return [placed(frame, node)];
}

function copyOfTarget(loop: t.ForXStatement): t.Node {
  const target = copyOf(targetOf(loop));
  if (loop.left.type === "VariableDeclaration" && "typeAnnotation" in target) target.typeAnnotation = null;
  return target;
}

/** Sloppy mode allows `for (var key = first in object)`. */
function sourceOf(loop: t.ForXStatement): t.Expression {
  const init = loop.left.type === "VariableDeclaration" && loop.left.declarations[0]!.init;
  if (!init) return loop.right;
  return sequence([assignment(copyOfTarget(loop) as t.Identifier, copyOf(init), loop.left), loop.right], loop.right);
}

/** The analysis has made sure that the body's declarations do not clash with the loop's, so one block holds both. */
function statementsIn(body: t.Statement): t.Statement[] {
  if (body.type !== "BlockStatement") return [body];
  attach(body.body[0]!, "leadingComments", body.leadingComments);
  return body.body;
}

import type * as t from "@babel/types";
import {
  exitLabel,
  isIteratingLoop,
  targetOf,
  testOf,
  type ContinueHereForm,
  type LoopForm,
} from "../analysis/forms.ts";
import { HOLES, scaffoldFor } from "../iteration.ts";
import {
  breakTo,
  copyOf,
  copyOfTest,
  expressionStatement,
  ifThen,
  keywordLocation,
  labeled,
  negation,
  placed,
} from "./build.ts";
import { attach, commentsIn } from "./comments.ts";
import type { Host } from "./host.ts";
import { fillScaffold } from "./scaffold.ts";

export function lowerContinueHere(host: Host, site: ContinueHereForm): t.Statement[] {
  const { loop } = site;
  const marker = keywordLocation(site.node, "continue>");
  const statements: t.Statement[] = [];

  if (loop && isIteratingLoop(loop.node)) {
    const { node } = loop;
    const label = exitLabel(site, loop);
    const code = scaffoldFor(node, host.names).advance(site, label ? `break ${label}` : "break");
    const advance = fillScaffold(host, code, { [HOLES.target]: () => copyOfTarget(node) });
    // The guard against a finished iterator is no branch of the user's, so coverage must not see it.
    const check = advance.findLast(({ type }) => type === "IfStatement");
    for (const statement of advance) {
      statements.push(statement === check || statement.type !== "IfStatement" ? placed(statement, marker) : statement);
    }
  } else if (loop) {
    const update = loop.node.type === "ForStatement" && loop.node.update;
    const test = testOf(loop.node);
    if (update) statements.push(expressionStatement(host, copyOf(update), marker));
    if (test) {
      const exit = breakTo(host, exitLabel(site, loop), marker);
      statements.push(ifThen(host, negation(host, copyOfTest(test)), exit, null, marker));
    }
  }
  return statements.length > 0 ? statements : [placed(host.t.emptyStatement(), marker)];
}

export function lowerLoop(host: Host, { node, labels, addedLabel }: LoopForm): t.Statement[] {
  if (!isIteratingLoop(node)) return [addedLabel ? labeled(host, addedLabel, node, node.loc) : node];

  const labelNames = addedLabel ? [addedLabel] : labels.map(({ label }) => label.name);
  const [frame] = fillScaffold(host, scaffoldFor(node, host.names).frame, {
    [HOLES.source]: () => sourceOf(host, node),
    [HOLES.target]: () => copyOfTarget(node),
    [HOLES.sourceAlias]: () => host.t.identifier(host.names.fresh("source")),
    [HOLES.body]: () => statementsIn(host, node.body),
    [HOLES.labels]: (loop) =>
      labelNames.reduceRight((body, name) => labeled(host, name, body, null), placed(loop!, node.loc)),
  }) as [t.Statement];

  attach(frame, "leadingComments", [...labels.flatMap(({ label }) => commentsIn(label)), ...commentsIn(node.left)]);
  return [placed(frame, node.loc)];
}

function copyOfTarget(loop: t.ForXStatement): t.Node {
  const target = copyOf(targetOf(loop));
  if (loop.left.type === "VariableDeclaration" && "typeAnnotation" in target) target.typeAnnotation = null;
  return target;
}

/** Sloppy mode allows `for (var key = first in object)`. */
function sourceOf({ t }: Host, loop: t.ForXStatement): t.Expression {
  const init = loop.left.type === "VariableDeclaration" && loop.left.declarations[0]!.init;
  if (!init) return loop.right;
  const assignment = t.assignmentExpression("=", copyOfTarget(loop) as t.Identifier, copyOf(init));
  return t.sequenceExpression([assignment, loop.right]);
}

/** The analysis has made sure that the body's declarations do not clash with the loop's, so one block holds both. */
function statementsIn({ t }: Host, body: t.Statement): t.Statement[] {
  if (!t.isBlockStatement(body)) return [body];
  attach(body.body[0]!, "leadingComments", body.leadingComments);
  return body.body;
}

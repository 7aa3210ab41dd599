import type * as t from "@babel/types";
import type { MarkForm, StepValue } from "../analysis/forms.ts";
import { isAnonymous } from "../analysis/values.ts";
import { declaration, emptyStatement, identifier, keywordPlace, sequence, uncounted, type Place } from "./build.ts";
import { check } from "./check.ts";
import { attach, hasCoverageHint, inheritComments } from "./comments.ts";
import type { TreeContext } from "./context.ts";

/** `body` is the marked statement, already lowered. */
export function lowerMark(
  context: TreeContext,
  { node, block, statement }: MarkForm,
  body: t.Statement[],
): t.Statement[] {
  if (!block) return body;
  const value = block.values.get(node);
  const marker = keywordPlace(node, "try");
  const theCheck = check(context, block, marker, value);
  if (!value?.constant) return [...body, theCheck];

  const id = identifier(value.constant, marker);
  if (value.kind === "name") {
    return [...body, uncounted(declaration("const", id, identifier(value.target, marker), marker)), theCheck];
  }
  // A label cannot stand on a declaration, and nothing in a statement with a value could jump to it.
  const labelHolder = statement !== node ? [emptyStatement(marker)] : [];
  const [holder, ...rest] = holdValue(value, id, marker);
  inheritComments(context, body[0]!, [holder]);
  if (hasCoverageHint(holder.leadingComments) || hasCoverageHint(statement.leadingComments))
    rest.forEach((part) => uncounted(part));
  return [...labelHolder, holder, theCheck, ...rest];
}

/** The declaration of the constant, and what must wait until after the check. */
function holdValue({ statement }: StepValue, id: t.Identifier, marker: Place): [t.Statement, ...t.Statement[]] {
  const hold = (value: t.Expression): t.Statement => {
    const init = isAnonymous(value) ? sequence([identifier("undefined", marker), value], value) : value;
    return declaration("const", id, init, statement);
  };
  if (statement.type === "ExpressionStatement") return [hold(statement.expression)];

  const declarator = statement.declarations[0]! as t.VariableDeclarator & { id: t.ObjectPattern };
  const { id: pattern, init } = declarator;
  attach(pattern, "leadingComments", declarator.leadingComments);
  attach(init!, "trailingComments", declarator.trailingComments);
  id.typeAnnotation = pattern.typeAnnotation;
  pattern.typeAnnotation = null;
  return [hold(init!), declaration(statement.kind, pattern, identifier(id.name, pattern), pattern)];
}

// Parses the text of a loop template from src/iteration, and replaces its placeholders with the user's nodes. Below,
// `object` replaces `$SOURCE`, `key` replaces `$TARGET`, and the loop's statements replace `$BODY`.
//
//   for (const key in object) {
//     continue>;
//   }
//
// becomes
//
//   {
//     const _items = function* (_source) {
//       for (const _value in _source) yield _value;
//     }(object);
//     let _step;
//     while (!(_step = _items.next()).done) {
//       let key = _step.value;
//       _step = _items.next();
//       if (_step.done) break;
//       key = _step.value;
//     }
//   }
import type * as t from "@babel/types";
import { isStatement } from "../analysis/kinds.ts";
import { fieldsOf, isChildKey, isNode, nodePredicate, type Node } from "../syntax/nodes.ts";
import { skipInCoverage } from "./build.ts";
import type { TreeContext } from "./context.ts";
import { locationAtEnd, setLocation, type NodeLocation } from "./locations.ts";

/** Makes the nodes that replace a placeholder. If the placeholder is a label, it receives the labeled statement. */
type PlaceholderFiller = (labeledBody?: t.Statement) => Node | Node[];

const isCountableExpression = nodePredicate(
  "ArrowFunctionExpression",
  "FunctionExpression",
  "ConditionalExpression",
  "LogicalExpression",
);

/** Whether Istanbul may count the node: a statement, a function, or an expression that branches. */
function isCountable(node: Node): boolean {
  return isStatement(node) || isCountableExpression(node);
}

/** Returns the name of the placeholder in `$NAME`, `$NAME;` or `$NAME: …`, and `undefined` for any other node. */
function placeholderNameOf(node: Node): string | undefined {
  let candidate = node;
  if (node.type === "ExpressionStatement") candidate = node.expression;
  else if (node.type === "LabeledStatement") candidate = node.label;
  return candidate.type === "Identifier" && candidate.name.startsWith("$") ? candidate.name : undefined;
}

/**
 * Turns a template's `code` into statements, and gives each generated node the same `location`. Coverage skips the
 * generated nodes, except those that contain a placeholder, since they hold the user's code.
 */
export function fillLoopTemplate(
  context: TreeContext,
  code: string,
  location: NodeLocation,
  fillers: Record<string, PlaceholderFiller>,
): t.Statement[] {
  let filledCount = 0;

  /** Copies a node, a list or a plain field. The parsed template is cached, so it must stay unchanged. */
  function copyAndFill(value: unknown): unknown {
    if (Array.isArray(value)) return value.flatMap(copyAndFill);
    if (!isNode(value)) return value;

    const placeholder = placeholderNameOf(value);
    const filler = placeholder === undefined ? undefined : fillers[placeholder];
    if (!filler) return copyTemplateNode(value);
    filledCount++;
    return filler(value.type === "LabeledStatement" ? (copyAndFill(value.body) as t.Statement) : undefined);
  }

  function copyTemplateNode(node: Node): t.Node {
    const filledBefore = filledCount;
    const entries = Object.entries(fieldsOf(node)).filter(([key]) => isChildKey(key));
    const fields = Object.fromEntries(entries.map(([key, value]) => [key, copyAndFill(value)]));
    const copy = setLocation({ type: node.type, ...fields } as t.Node, location);
    // ESLint's rules take for granted that some token comes before a function's body.
    if (copy.type === "FunctionExpression") setLocation(copy.body, locationAtEnd(location));
    const holdsUserCode = filledCount > filledBefore;
    return !holdsUserCode && isCountable(node) ? skipInCoverage(copy) : copy;
  }

  return copyAndFill(context.parseStatements(code)) as t.Statement[];
}

// Lists the nodes of a source that its ejected text must still contain, either in place or as a copy.
import type { Form, StepValue } from "../../analysis/forms.ts";
import { isIteratingLoop, loopTargetOf } from "../../analysis/kinds.ts";
import { pathsIn, rootPath } from "../../analysis/paths.ts";
import { isOurNode, withoutParentheses, type Node } from "../../syntax/nodes.ts";
import type { AnalyzedFile } from "../reading/analyze-file.ts";

export function keptNodesOf({ source, analysis }: AnalyzedFile): Node[] {
  const { forms } = analysis;
  const dropped = new Set(forms.flatMap(nodesDroppedBy));
  const rebuilt = new Set(forms.flatMap(nodesRebuiltBy));
  const isReplaced = (node: Node): boolean =>
    isOurNode(node) || node.type === "BlockStatement" || node.type === "EmptyStatement" || rebuilt.has(node);
  const paths = pathsIn(rootPath(source.file.program), ({ node }) => !dropped.has(node));
  return [...paths].map(({ node }) => node).filter((node) => !isReplaced(node));
}

/** Whether the step is only a name, as in `try job;`. Such a step evaluates nothing but its check. */
export function isBareName({ statement }: StepValue): boolean {
  return statement.type === "ExpressionStatement" && withoutParentheses(statement.expression).type === "Identifier";
}

/** The nodes that may disappear, together with their children. */
function nodesDroppedBy(form: Form): Node[] {
  if (form.kind === "loop" && isIteratingLoop(form.node)) {
    const target = loopTargetOf(form.node);
    return "typeAnnotation" in target && target.typeAnnotation ? [target.typeAnnotation] : [];
  }
  if (form.kind !== "breakIf") return [];
  // A block without checks has nowhere to write its condition.
  if (form.checkedStatements.length === 0) return [form.node.test];
  return [...form.values.values()].filter(isBareName).map(({ statement }) => statement);
}

/** The nodes that may be written anew around their children, as `try f();` becomes `const result = f();`. */
function nodesRebuiltBy(form: Form): Node[] {
  const withDeclarators = (node: Node): Node[] =>
    node.type === "VariableDeclaration" ? [node, ...node.declarations] : [node];
  if (form.kind === "loop" && isIteratingLoop(form.node)) return [form.node, ...withDeclarators(form.node.left)];
  if (form.kind !== "breakIf") return [];
  const valuesWithoutVariable = [...form.values.values()].filter(({ kind }) => kind !== "name");
  return valuesWithoutVariable.flatMap(({ statement }) => withDeclarators(statement));
}

// What the forms add to JavaScript's indentation: the statements of a `step:` go one level deeper, and `>` can close a
// block.
import { delimitedIndent, indentNodeProp, type TreeIndentContext } from "@codemirror/language";
import { EditorState, Prec, type Extension } from "@codemirror/state";

const STEP_MARKER = /^\s*step\s*:/;

export const blockIndentation = indentNodeProp.add({
  Block: indentInBlock,
  ParenthesizedExpression: indentInParentheses,
});

/** A line is indented anew once it starts with one of these. */
export const reindentOnInput: Extension = Prec.high(
  EditorState.languageData.of(() => [{ indentOnInput: /^\s*(case |default:|step:|[{}>])$/ }]),
);

/** The first character of the node in the source, and not in the disguise. */
const openerOf = ({ node, state }: TreeIndentContext): string => state.sliceDoc(node.from, node.from + 1);

/** The disguise puts a condition in parentheses that the user does not see, so no line is aligned with them. */
function indentInParentheses(context: TreeIndentContext): number {
  return delimitedIndent({ closing: ")", align: openerOf(context) === "(" })(context);
}

function indentInBlock(context: TreeIndentContext): number {
  const { textAfter, unit } = context;
  const closing = openerOf(context) === "<" ? ">" : "}";
  const indent = delimitedIndent({ closing })(context);
  const endsStep = textAfter.trimStart().startsWith(closing) || STEP_MARKER.test(textAfter);
  return followsStepMarker(context) && !endsStep ? indent + unit : indent;
}

/** In its disguise, a `step:` is an expression statement, and no label. */
function followsStepMarker({ node, state, pos }: TreeIndentContext): boolean {
  const statements = node.getChildren("ExpressionStatement");
  return statements.some(({ from, to }) => to <= pos && STEP_MARKER.test(state.sliceDoc(from, to)));
}

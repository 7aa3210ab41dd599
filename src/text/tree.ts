// The second entry point of the core. Prettier, the lint rules, the converter and `init` need more than index.ts
// offers: the syntax tree, the forms with their scope and flow, and the means to make edits of their own.
export { jumpsAfter } from "../analysis/flow/exits.ts";
export { isFlowRoot } from "../analysis/flow/graph.ts";
export { BlockFlow } from "../analysis/flow/unchecked.ts";
export type { BreakIfForm, Form } from "../analysis/forms.ts";
export {
  isEsModuleDeclaration,
  isFlowDeclare,
  isFunction,
  isIdle,
  isJumpBoundary,
  isStatement,
  isWrapper,
  jumpKeyword,
  statementListOf,
} from "../analysis/kinds.ts";
export { MovableExit } from "../analysis/movable-exit.ts";
export {
  ancestryOf,
  childrenOf,
  isInSameFunction,
  ownerOf,
  pathsIn,
  pathTo,
  rootPath,
  type Path,
} from "../analysis/paths.ts";
export { bindingOf, functionOf, isAssignedElsewhere } from "../analysis/scope/bindings.ts";
export { mayHaveUnseenUses, isDisposal, mayStandInBlock } from "../analysis/scope/blocks.ts";
export { namesDeclaredBy } from "../analysis/scope/declarations.ts";
export { wordsIn } from "../analysis/scope/mentions.ts";
export { freeNames, freeReferences, mayHoldReference } from "../analysis/scope/references.ts";
export { shapeOf } from "../analysis/shape.ts";
export { expressionOf, isAnonymous } from "../analysis/values.ts";
export { formPathsIn } from "../analysis/form-paths.ts";
export {
  forEachChild,
  keywordSpan,
  nodePredicate,
  someNode,
  spanOf,
  statementsOf,
  withoutParentheses,
  type BreakIfStatement,
  type Node,
} from "../syntax/nodes.ts";
export { haveSameForms } from "./editing/keeps-forms.ts";
export { editsThatCompile } from "./editing/trial.ts";
export { Edits } from "./edits/edits.ts";
export { continuesStatement, terminate } from "./edits/semicolons.ts";
export { disguise, type Disguise } from "./formatting/disguise.ts";
export {
  charSpanAt,
  emptyStatementsToKeep,
  isOpenEnded,
  maskBrackets,
  maskContinueHere,
  replaceKeepingComments,
  type MaskContext,
} from "./formatting/masking.ts";
export { undoDisguise } from "./formatting/restore.ts";
export { lowerAnalyzed } from "./lower.ts";
export { rewrite, type Rewritten } from "./mapping/rewrite.ts";
export { isTypeScript } from "./reading/dialect.ts";
export { mentionedIn, statementIndicesByName } from "./reading/mentions.ts";
export { readPlain } from "./reading/plain.ts";
export { analyzeFile, type AnalyzedFile } from "./reading/analyze-file.ts";
export { isInside, isLiteralText, spansWhere, type SourceText } from "./reading/source-text.ts";

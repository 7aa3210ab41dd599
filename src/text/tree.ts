// What Prettier and the lint rules need beyond index.ts: the syntax tree, the forms, and edits of their own.
export { boundNames, isFunction, isJumpBoundary } from "../analysis/declarations.ts";
export { isLoop, jumpKeyword, type BreakIfForm, type Form } from "../analysis/forms.ts";
export { freeNames, freeReferences } from "../analysis/references.ts";
export { forEachChild, keywordSpan, someNode, spanOf, statementsOf, type Node } from "../syntax/nodes.ts";
export { Edits } from "./edits/edits.ts";
export { render } from "./edits/render.ts";
export { terminate } from "./edits/semicolons.ts";
export { commentsAndLines } from "./edits/trivia.ts";
export { lowerReading } from "./lowered.ts";
export { isTypeScript } from "./reading/dialect.ts";
export { readPlain } from "./reading/plain.ts";
export { read, type Reading } from "./reading/read.ts";
export { isInside, isLiteralText, spansWhere, type SourceText } from "./reading/source-text.ts";

// Lowers `on break`. The handler follows the block, so a failed check lands on it, and the block's end jumps over it.
// `_failed` and `_failure` are there only if the handler uses `try.result`.
//
//   break if stop {
//     try const user = load();
//   } on break {
//     report(try.result);
//   }
//
// becomes
//
//   _breakIf: {
//     let _failed;
//     _onBreak: {
//       const user = load();
//       if (stop) {
//         _failed = user;
//         break _onBreak;
//       }
//       break _breakIf;
//     }
//     const _failure = _failed;
//     report(_failure);
//   }
import type * as t from "@babel/types";
import type { Handler } from "../analysis/forms.ts";
import type { BreakIfStatement } from "../syntax/nodes.ts";
import {
  blockStatement,
  breakStatement,
  identifier,
  labeledStatement,
  skipInCoverage,
  variableDeclaration,
} from "./build.ts";
import { attachComments } from "./comments.ts";
import type { TreeContext } from "./context.ts";
import { keywordLocation, locationAtStart } from "./locations.ts";

/** Returns the comments around `on break`, up to its `{`. They describe the whole handler. */
export function commentsOnHandler({ node }: Handler): t.Comment[] {
  return [node.leadingComments, node.innerComments, node.body.leadingComments].flatMap((comments) => comments ?? []);
}

/** Returns one statement that holds `loweredBlock`, which is the lowered body of `breakIf`, and then the handler. */
export function appendHandler(
  context: TreeContext,
  handler: Handler,
  breakIf: BreakIfStatement,
  loweredBlock: t.Statement,
): t.Statement {
  const { node, skipLabel, value, needsScope } = handler;
  const { body } = node;
  const marker = keywordLocation(node, "on");
  // There is no `skipLabel` if the block's end cannot be reached.
  if (skipLabel) breakIf.body.body.push(skipInCoverage(breakStatement(skipLabel, marker)));

  const comments = commentsOnHandler(handler);
  attachComments(body, "leadingComments", comments);
  // The handler's statements go directly into the outer block, unless they need their own scope, there are none, or
  // comments are attached to the braces.
  const keepsBraces = needsScope || body.body.length === 0 || comments.length > 0;
  const statements: t.Statement[] = [loweredBlock];
  if (value) {
    // `let _failed;` goes before the block, and `const _failure = _failed;` starts the handler.
    const blockStart = locationAtStart(breakIf);
    const variable = variableDeclaration("let", identifier(value.variable, blockStart), null, blockStart);
    statements.unshift(skipInCoverage(variable));
    const failedValue = identifier(value.variable, marker);
    const constant = variableDeclaration("const", identifier(value.constant, marker), failedValue, marker);
    body.body.unshift(skipInCoverage(constant));
  }
  const handlerStatements = keepsBraces ? [body] : body.body;
  const outerBlock = blockStatement(context, [...statements, ...handlerStatements], breakIf);
  return skipLabel ? labeledStatement(skipLabel, outerBlock, breakIf) : outerBlock;
}

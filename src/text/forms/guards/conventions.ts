// Detects the conventions of a file that ejected code follows. The example has no semicolons and puts braces around a
// lone exit, so the new guard does the same:
//
//   function run() {
//     if (done) { return }
//     break if stop {
//       try load()
//     }
//   }
//
// becomes
//
//   function run() {
//     if (done) { return }
//     load()
//     if (stop) {
//       return
//     }
//   }
import { jumpKeyword, statementListOf } from "../../../analysis/kinds.ts";
import { pathsIn, rootPath, type Path } from "../../../analysis/paths.ts";
import type { Node } from "../../../syntax/nodes.ts";
import type { SourceText } from "../../reading/source-text.ts";

export interface FileConventions {
  usesSemicolons: boolean;
  /** The file writes `if (a) { return; }` rather than `if (a) return;`. */
  bracesLoneExit: boolean;
}

/** `true` is for a convention, `false` is against it, and `undefined` is for a node that has no bearing on it. */
type Vote = boolean | undefined;

/** The majority decides. On a tie, or without any vote, a file has semicolons and no braces. */
export function detectConventions({ text, file }: SourceText): FileConventions {
  return {
    usesSemicolons: netVotes(file.program, (path) => voteOnSemicolons(text, path)) >= 0,
    bracesLoneExit: netVotes(file.program, voteOnExitBraces) > 0,
  };
}

/** Returns the number of nodes that vote for a convention, less the number that vote against it. */
function netVotes(program: Node, getVote: (path: Path) => Vote): number {
  let balance = 0;
  for (const path of pathsIn(rootPath(program))) {
    const vote = getVote(path);
    if (vote !== undefined) balance += vote ? 1 : -1;
  }
  return balance;
}

function voteOnSemicolons(text: string, { node, key }: Path): Vote {
  // A declaration elsewhere may be the head of a `for`.
  const isDeclarationInBody = node.type === "VariableDeclaration" && key === "body";
  const mayHaveSemicolon =
    node.type === "ExpressionStatement" || isDeclarationInBody || jumpKeyword(node) !== undefined;
  return mayHaveSemicolon ? text[node.end! - 1] === ";" : undefined;
}

function voteOnExitBraces({ node }: Path): Vote {
  if (node.type !== "IfStatement") return undefined;
  const statements = statementListOf(node.consequent) ?? [node.consequent];
  const isLoneExit = statements.length === 1 && jumpKeyword(statements[0]) !== undefined;
  return isLoneExit ? node.consequent.type === "BlockStatement" : undefined;
}

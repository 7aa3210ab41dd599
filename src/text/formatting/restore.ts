// Puts the forms back into a disguise that a formatter has laid out. disguise.ts shows each disguise.
import type * as t from "@babel/types";
import { ancestryOf, pathsIn, rootPath, type Path } from "../../analysis/paths.ts";
import { isLocatedError } from "../../syntax/errors.ts";
import { spanOf, type Node, type Span } from "../../syntax/nodes.ts";
import { parse } from "../../syntax/parse.ts";
import { analyzeUnlessInvalid } from "../editing/keeps-forms.ts";
import { Edits } from "../edits/edits.ts";
import { commentsOnly } from "../edits/trivia.ts";
import { rewrite } from "../mapping/rewrite.ts";
import { analyzeFile } from "../reading/analyze-file.ts";
import { dialectsOf, PARSER_MAJOR } from "../reading/dialect.ts";
import { SourceText } from "../reading/source-text.ts";
import type { Disguise, Placeholder } from "./disguise.ts";
import { isOpenEnded, type MaskContext } from "./masking.ts";
import { haveSameCode } from "./same-code.ts";

/** Thrown if a placeholder does not stand where disguise.ts has put it. */
class DamagedDisguise extends Error {}

/**
 * Returns `formatted` with the forms of `source` in place of the placeholders. Returns `undefined` unless that text has
 * the tree and the comments of `source`.
 */
export function undoDisguise(
  formatted: string,
  { placeholders }: Disguise,
  source: string,
  filename: string,
): string | undefined {
  const restored = tryRestore(formatted, placeholders, filename);
  if (restored === undefined || restored === source) return restored;
  const analyzed = analyzeUnlessInvalid(restored, filename);
  return analyzed && haveSameCode(analyzeFile(source, filename)!, analyzed) ? restored : undefined;
}

function tryRestore(formatted: string, placeholders: Disguise["placeholders"], filename: string): string | undefined {
  const source = tryParseDisguise(formatted, filename);
  if (!source) return undefined;
  const context = { source, edits: new Edits() };
  try {
    for (const path of pathsIn(rootPath(source.file.program))) {
      const { node } = path;
      if (node.type !== "Identifier" || !Object.hasOwn(placeholders, node.name)) continue;
      restorePlaceholder(context, path, placeholders[node.name]!);
    }
  } catch (error) {
    if (!(error instanceof DamagedDisguise)) throw error;
    return undefined;
  }
  return rewrite(source, context.edits).code;
}

/** The parser's lesser errors are ignored: a `var` that stands for a `const` may clash with a name further out. */
function tryParseDisguise(text: string, filename: string): SourceText | undefined {
  for (const options of dialectsOf(filename, text)) {
    try {
      return new SourceText(text, parse(text, { ...options, errorRecovery: true }, PARSER_MAJOR));
    } catch (error) {
      if (!isLocatedError(error)) throw error;
    }
  }
  return undefined;
}

function expectNode<Type extends Node["type"]>(
  node: Node | null | undefined,
  type: Type,
): Extract<Node, { type: Type }> {
  if (node?.type !== type) throw new DamagedDisguise();
  return node as Extract<Node, { type: Type }>;
}

function restorePlaceholder(context: MaskContext, path: Path, placeholder: Placeholder): void {
  const { start } = spanOf(path.node);
  const parent = path.parent!.node;
  const restoreUpTo = (end: number, text: string): void => replaceOnOneLine(context, { start, end }, text);
  const labeledBody = (): Node => expectNode(parent, "LabeledStatement").body;

  switch (placeholder.kind) {
    case "name":
      return restoreUpTo(path.node.end!, placeholder.keywords);
    case "emptyStatement":
      return restoreUpTo(parent.end!, ";");
    case "block":
      return restoreBlock(context, start, expectNode(labeledBody(), "IfStatement"), placeholder.hasHandler);
    case "step": {
      const body = spanOf(expectNode(labeledBody(), "BlockStatement"));
      restoreUpTo(body.start + 1, "step:");
      return replaceOnOneLine(context, { start: context.source.beforeSpace(body.end - 1), end: body.end }, "");
    }
    case "repeat": {
      const [, clause, previous] = ancestryOf(path).map(({ node }) => node);
      const previousBlock = expectNode(previous, "IfStatement").consequent;
      return restoreClause(context, previousBlock, expectNode(clause, "IfStatement").consequent, "repeat");
    }
    case "markedStatement": {
      let statement = labeledBody();
      for (let count = 0; count < placeholder.labelCount; count++) {
        statement = expectNode(statement, "LabeledStatement").body;
      }
      const space = statement.type === "EmptyStatement" ? "" : " ";
      return restoreUpTo(statement.start!, placeholder.keywords + space);
    }
    case "markedVariable": {
      const [declarator] = expectNode(labeledBody(), "VariableDeclaration").declarations;
      return restoreUpTo(declarator!.start!, `${placeholder.keywords} `);
    }
    case "markedDeclaration":
      return restoreUpTo(context.source.codeAfter(parent.end!), `${placeholder.keywords} `);
  }
}

/** Replaces `span` with `text` and the comments of `span`. Only a `//` comment keeps its line break. */
function replaceOnOneLine({ source, edits }: MaskContext, span: Span, text: string): void {
  edits.replace(span.start, span.end, undefined, [text, ...commentsOnly(source, span)]);
}

/** `start` is that of the label before `statement`. */
function restoreBlock(context: MaskContext, start: number, statement: t.IfStatement, hasHandler: boolean): void {
  const { source } = context;
  const { consequent } = statement;
  const test = spanOf(statement.test);
  const opener = source.codeBefore(test.start) - 1;
  const closer = source.codeAfter(test.end);
  replaceOnOneLine(context, { start, end: opener }, "break if ");

  // A condition that wraps keeps its parentheses, and so does one with a comment at either end.
  const hugsParentheses = source.afterBlanks(opener + 1) === test.start && source.afterBlanks(test.end) === closer;
  if (hugsParentheses && !isOpenEnded(source.slice(test))) {
    replaceOnOneLine(context, { start: opener, end: test.start }, "");
    replaceOnOneLine(context, { start: test.end, end: closer + 1 }, "");
  }

  const alternate = expectNode(statement.alternate, "BlockStatement");
  if (hasHandler) return restoreClause(context, consequent, alternate, "on break");
  const emptyElse = { start: consequent.end!, end: alternate.end! };
  // A formatter may have moved a comment that followed the block into the `else`.
  const comments = source.commentsIn(emptyElse.start, emptyElse.end).map((comment) => ` ${source.slice(comment)}`);
  context.edits.replace(emptyElse.start, emptyElse.end, undefined, comments);
}

/** Replaces the `else` or `else if (…)` between two blocks. Its comments go first, since `{` must follow `repeat`. */
function restoreClause({ source, edits }: MaskContext, previous: Node, block: Node, keywords: string): void {
  const span = { start: source.codeAfter(previous.end!), end: block.start! };
  edits.replace(span.start, span.end, undefined, [...commentsOnly(source, span), `${keywords} `]);
}

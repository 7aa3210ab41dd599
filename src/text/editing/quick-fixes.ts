// The editor's quick fixes for our own errors. Each turns the advice in an error's message into edits of the source.
import { isLoop, statementListOf } from "../../analysis/kinds.ts";
import { pathsIn, rootPath, type Path } from "../../analysis/paths.ts";
import { bindingOf } from "../../analysis/scope/bindings.ts";
import { boundNames } from "../../analysis/scope/declarations.ts";
import { namesMentionedIn } from "../../analysis/scope/mentions.ts";
import { freeReferences } from "../../analysis/scope/references.ts";
import type { LocatedError } from "../../syntax/errors.ts";
import { spanOf, type HandlerClause, type Node } from "../../syntax/nodes.ts";
import { resemblesResult, markableValuesIn } from "../../syntax/recovery/mistakes.ts";
import type { AnalyzedFile } from "../reading/analyze-file.ts";
import type { SourceText } from "../reading/source-text.ts";
import { insertionAt, type TextEdit } from "./text-edit.ts";

export interface QuickFix {
  title: string;
  /** The edits, in source order. */
  edits: TextEdit[];
}

/** `paths` lead to the nodes that hold the error's offset. The innermost is first, and the program last. */
type Fixer = (source: SourceText, error: LocatedError, paths: Path[]) => QuickFix[];

/** Removes the `try` at `start`, and the white space after it. */
function tryRemovalAt(source: SourceText, start: number): TextEdit {
  return { start, end: source.afterSpace(start + "try".length), text: "" };
}

/** The white space to put between `statement` and a new statement beside it. */
function separatorFor(source: SourceText, statement: Node): string {
  const { start } = spanOf(statement);
  return source.startsLine(start) ? source.lineBreak + source.indentAt(start) : " ";
}

/** Turns a misspelt handler, such as `else { … }`, `catch (e) { … }` or `on break return;`, into `on break { … }`. */
const fixHandler: Fixer = (source, { pos }, paths) => {
  const handler = paths.map(({ node }) => node).find((node): node is HandlerClause => node.type === "HandlerClause");
  if (!handler) return [];
  const { parameter, body } = handler;
  const head = { start: spanOf(handler).start, end: source.codeBefore(spanOf(body).start) };
  if (pos > head.end) return [];
  // If an unbraced body has an error of its own, we cannot tell where the closing brace belongs.
  if (handler.missing && hasErrorBetween(source, head.end, body.end!)) return [];
  // The code of a `finally` is meant to run on every exit, which a handler does not.
  if (source.slice(head).startsWith("finally")) return [];

  const blockComments = source.commentsIn(head.start, head.end).filter(({ isLine }) => !isLine);
  const newHead = ["on break", ...blockComments.map((comment) => source.slice(comment))].join(" ");
  const usesParameter = parameter && boundNames(parameter).some(({ name }) => namesMentionedIn(body).has(name));
  const declaration = usesParameter ? `const ${source.slice(parameter)} = try.result;` : undefined;
  const title = declaration ? "Write 'on break { … }', and read 'try.result'" : "Write 'on break { … }'";
  return [{ title, edits: [{ ...head, text: newHead }, ...handlerBodyEdits(source, handler, head.end, declaration)] }];
};

function hasErrorBetween(source: SourceText, start: number, end: number): boolean {
  return (source.file.errors as LocatedError[]).some(({ pos }) => start < pos && pos < end);
}

/** Adds the braces that a handler's body lacks, and puts `declaration` first in the body. */
function handlerBodyEdits(
  source: SourceText,
  { body, missing }: HandlerClause,
  headEnd: number,
  declaration: string | undefined,
): TextEdit[] {
  const [firstStatement] = body.body;
  if (missing) {
    if (!firstStatement) return [insertionAt(headEnd, " {}")];
    return [insertionAt(body.start!, declaration ? `{ ${declaration} ` : "{ "), insertionAt(body.end!, " }")];
  }
  if (!declaration) return [];
  const afterBrace = body.start! + 1;
  return [
    insertionAt(
      source.afterTrailingComments(afterBrace) ?? afterBrace,
      separatorFor(source, firstStatement!) + declaration,
    ),
  ];
}

/** Turns `const a = try load();` into `try const a = load();`. */
const moveTry: Fixer = (source, { pos }, paths) => {
  const valueStart = source.codeAfter(pos + "try".length);
  const path = paths.find(({ node }) => markableValuesIn(node).some(({ start }) => start === valueStart));
  if (!path) return [];
  const statement = path.node;
  const parent = path.parent!.node;
  const removal = tryRemovalAt(source, pos);

  const isAlreadyMarked = parent.type === "MarkedStatement" && !parent.missing;
  if (isAlreadyMarked) return [{ title: "Remove the second 'try'", edits: [removal] }];
  if ("argument" in statement) {
    const topLevelStatement = paths.at(-2)!.node;
    return [splitReturnOrThrow(source, path, removal, unusedResultName(source.slice(topLevelStatement)))];
  }
  const edits = [insertionAt(statement.start!, "try "), removal];
  return [{ title: "Move 'try' to the start of the statement", edits }];
};

/** The first of `result`, `result2`, … that `code` does not use. A property such as `a.result` does not count. */
function unusedResultName(code: string): string {
  const usedNames = new Set(code.match(/(?<![.\w$])result\d*\b/g));
  let name = "result";
  for (let count = 2; usedNames.has(name); count++) name = `result${count}`;
  return name;
}

/** Turns `return try load();` into `try const result = load(); return result;`, and likewise for `throw`. */
function splitReturnOrThrow(source: SourceText, path: Path, tryRemoval: TextEdit, name: string): QuickFix {
  const statement = path.node;
  const { start, end } = spanOf(statement);
  const keyword = statement.type === "ReturnStatement" ? "return" : "throw";
  const needsBraces = !statementListOf(path.parent!.node);
  const separator = needsBraces ? " " : separatorFor(source, statement);

  // The new statement gets a semicolon if the old one has one. Two statements on one line need one between them.
  const hasSemicolon = source.text[end - 1] === ";";
  const semicolonBefore = !hasSemicolon && separator === " " ? ";" : "";
  const exit = `${semicolonBefore}${separator}${keyword} ${name}${hasSemicolon ? ";" : ""}`;
  const declaration = `try const ${name} =`;
  const edits = [
    { start, end: start + keyword.length, text: needsBraces ? `{ ${declaration}` : declaration },
    tryRemoval,
    insertionAt(end, needsBraces ? `${exit} }` : exit),
  ];
  return { title: `Write 'try const ${name} = …', then ${keyword} it`, edits };
}

/** Offers two fixes for `try { a } = load();`. Assigning comes first if all the variables exist, or else declaring. */
const markDestructuring: Fixer = (_source, { pos }, paths) =>
  paths.flatMap((path) => {
    const { node } = path;
    if (node.type !== "MarkedStatement" || node.start !== pos || node.body.type !== "ExpressionStatement") return [];
    const { start, end } = spanOf(node.body.expression);
    const assign = {
      title: "Assign to the variables: 'try ({ … } = …)'",
      edits: [insertionAt(start, "("), insertionAt(end, ")")],
    };
    const declare = { title: "Declare the variables: 'try const { … } = …'", edits: [insertionAt(start, "const ")] };
    const targets = freeReferences(node.body).filter(({ isAssigned }) => isAssigned);
    return targets.every(({ name }) => bindingOf(name, path)) ? [assign, declare] : [declare, assign];
  });

/** Turns a typo such as `try.reslt` into `try.result`, and any other `try.error` into `try.result.error`. */
const spellResult: Fixer = (source, { pos }) => {
  const [written, property = ""] = /^try\.([\w$]*)/.exec(source.text.slice(pos)) ?? [];
  if (!written || property === "result") return [];
  const text = resemblesResult(property) ? "try.result" : `try.result.${property}`;
  return [{ title: `Change to '${text}'`, edits: [{ start: pos, end: pos + written.length, text }] }];
};

/** Turns `for (const a of …)` into `for (let a of …)`, in the nearest loop that declares the name in the message. */
const declareWithLet: Fixer = (_source, { message }, paths) => {
  for (const { node } of paths) {
    const declaration = loopDeclarationOf(node);
    if (declaration?.type !== "VariableDeclaration" || declaration.kind !== "const") continue;
    if (!boundNames(declaration).some(({ name }) => message.includes(`\`${name}\``))) continue;
    const { start } = spanOf(declaration);
    return [{ title: "Declare it with 'let'", edits: [{ start, end: start + "const".length, text: "let" }] }];
  }
  return [];
};

/** The part of a `for` loop's head that may declare its variables. */
function loopDeclarationOf(node: Node): Node | null | undefined {
  if (!isLoop(node)) return undefined;
  if ("left" in node) return node.left;
  return "init" in node ? node.init : undefined;
}

/** The fixer for each reason code. */
const FIXERS: Record<string, Fixer | undefined> = {
  AssignedLoopConstant: declareWithLet,
  CapturedLoopConstant: declareWithLet,
  MisplacedHandler: fixHandler,
  MisplacedResult: spellResult,
  MissingBlock: fixHandler,
  TryBeforeBrace: markDestructuring,
  TryInExpression: moveTry,
  UnreachableCheckpoint: (source, { pos }) => [{ title: "Remove 'try'", edits: [tryRemovalAt(source, pos)] }],
};

export function quickFixesFor({ source }: AnalyzedFile, error: LocatedError): QuickFix[] {
  const holdsError = ({ node }: Path): boolean => node.start! <= error.pos && error.pos <= node.end!;
  const paths = [...pathsIn(rootPath(source.file.program), holdsError)].reverse();
  return FIXERS[error.reasonCode]?.(source, error, paths) ?? [];
}

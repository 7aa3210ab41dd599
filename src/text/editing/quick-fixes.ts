// What our errors say to write, as edits of the source.
import { isLoop, listOf } from "../../analysis/kinds.ts";
import { pathsIn, rootPath, type Path } from "../../analysis/paths.ts";
import { bindingOf } from "../../analysis/scope/bindings.ts";
import { boundNames } from "../../analysis/scope/declarations.ts";
import { namesMentionedIn } from "../../analysis/scope/mentions.ts";
import { freeReferences } from "../../analysis/scope/references.ts";
import type { PlacedError } from "../../syntax/errors.ts";
import { spanOf, type HandlerClause, type Node } from "../../syntax/nodes.ts";
import { resemblesResult, valuesIn } from "../../syntax/recovery/mistakes.ts";
import type { Reading } from "../reading/analyze-file.ts";
import type { SourceText } from "../reading/source-text.ts";
import type { TextEdit } from "./text-edit.ts";

export interface OwnFix {
  title: string;
  /** In order. */
  edits: TextEdit[];
}

/** `paths` lead to the nodes at the error's place, the innermost first. */
type Fixer = (source: SourceText, error: PlacedError, paths: Path[]) => OwnFix[];

const insertion = (offset: number, text: string): TextEdit => ({ start: offset, end: offset, text });

const withoutTry = (source: SourceText, start: number): TextEdit => ({
  start,
  end: source.afterSpace(start + "try".length),
  text: "",
});

/** Between a statement and a new one beside it. */
function separatorFor(source: SourceText, statement: Node): string {
  const { start } = spanOf(statement);
  return source.startsLine(start) ? source.lineBreak + source.indentAt(start) : " ";
}

const fixHandler: Fixer = (source, { pos }, paths) => {
  const handler = paths.map(({ node }) => node).find((node): node is HandlerClause => node.type === "HandlerClause");
  if (!handler) return [];
  const { parameter, body, missing } = handler;
  const head = { start: spanOf(handler).start, end: source.codeBefore(spanOf(body).start) };
  const [first] = body.body as Node[];
  const isUnreadable = source.file.errors.some(
    (error) => head.end < (error as PlacedError).pos && (error as PlacedError).pos < body.end!,
  );
  // The code of a `finally` is meant to run on every way out, which a handler does not.
  if (pos > head.end || (missing && isUnreadable) || source.slice(head).startsWith("finally")) return [];

  const comments = source.commentsIn(head.start, head.end).filter(({ isLine }) => !isLine);
  const edits = [{ ...head, text: ["on break", ...comments.map((comment) => source.slice(comment))].join(" ") }];
  const isUsed = parameter && boundNames(parameter).some(({ name }) => namesMentionedIn(body).has(name));
  const declaration = isUsed ? `const ${source.slice(parameter)} = try.result;` : "";
  if (missing && !first) edits.push(insertion(head.end, " {}"));
  else if (missing)
    edits.push(insertion(body.start!, `{ ${declaration && `${declaration} `}`), insertion(body.end!, " }"));
  else if (declaration) {
    edits.push(
      insertion(source.lineTail(body.start! + 1) ?? body.start! + 1, separatorFor(source, first!) + declaration),
    );
  }
  return [{ title: `Write 'on break { … }'${declaration && ", and read 'try.result'"}`, edits }];
};

const moveTry: Fixer = (source, { pos }, paths) => {
  const valueStart = source.codeAfter(pos + "try".length);
  const path = paths.find(({ node }) => valuesIn(node).some(({ start }) => start === valueStart));
  if (!path) return [];
  const [statement, parent, removal] = [path.node, path.parent!.node, withoutTry(source, pos)];
  const { start, end } = spanOf(statement);
  if (parent.type === "MarkedStatement" && !parent.missing)
    return [{ title: "Remove the second 'try'", edits: [removal] }];
  if (!("argument" in statement)) {
    return [{ title: "Move 'try' to the start of the statement", edits: [insertion(start, "try "), removal] }];
  }

  const keyword = statement.type === "ReturnStatement" ? "return" : "throw";
  const taken = new Set(source.slice(paths.at(-2)!.node).match(/(?<![.\w$])result\d*\b/g));
  let name = "result";
  for (let count = 2; taken.has(name); count++) name = `result${count}`;
  const [open, close, separator] = listOf(parent) ? ["", "", separatorFor(source, statement)] : ["{ ", " }", " "];
  const exit =
    source.text[end - 1] === ";"
      ? `${separator}${keyword} ${name};`
      : `${separator === " " ? "; " : separator}${keyword} ${name}`;
  const edits = [
    { start, end: start + keyword.length, text: `${open}try const ${name} =` },
    removal,
    insertion(end, exit + close),
  ];
  return [{ title: `Write 'try const ${name} = …', then ${keyword} it`, edits }];
};

const markDestructuring: Fixer = (_source, { pos }, paths) =>
  paths.flatMap((path) => {
    const { node } = path;
    if (node.type !== "MarkedStatement" || node.start !== pos || node.body.type !== "ExpressionStatement") return [];
    const { start, end } = spanOf(node.body.expression);
    const fixes = [
      { title: "Assign to the variables: 'try ({ … } = …)'", edits: [insertion(start, "("), insertion(end, ")")] },
      { title: "Declare the variables: 'try const { … } = …'", edits: [insertion(start, "const ")] },
    ];
    const targets = freeReferences(node.body).filter(({ isAssigned }) => isAssigned);
    return targets.every(({ name }) => bindingOf(name, path)) ? fixes : fixes.reverse();
  });

const spellResult: Fixer = (source, { pos }) => {
  const [written, name = ""] = /^try\.([\w$]*)/.exec(source.text.slice(pos)) ?? [];
  if (!written || name === "result") return [];
  const text = resemblesResult(name) ? "try.result" : `try.result.${name}`;
  return [{ title: `Change to '${text}'`, edits: [{ start: pos, end: pos + written.length, text }] }];
};

const declareWithLet: Fixer = (_source, { message }, paths) => {
  const heads = paths.flatMap(({ node }) =>
    !isLoop(node) ? [] : "left" in node ? node.left : "init" in node ? (node.init ?? []) : [],
  );
  const isNamed = (id: Node): boolean => boundNames(id).some(({ name }) => message.includes(`\`${name}\``));
  const head = heads.find((one) => one.type === "VariableDeclaration" && one.kind === "const" && isNamed(one));
  return head
    ? [
        {
          title: "Declare it with 'let'",
          edits: [{ start: head.start!, end: head.start! + "const".length, text: "let" }],
        },
      ]
    : [];
};

const FIXERS: Record<string, Fixer | undefined> = {
  AssignedLoopConstant: declareWithLet,
  CapturedLoopConstant: declareWithLet,
  MisplacedHandler: fixHandler,
  MisplacedResult: spellResult,
  MissingBlock: fixHandler,
  TryBeforeBrace: markDestructuring,
  TryInExpression: moveTry,
  UnreachableCheckpoint: (source, { pos }) => [{ title: "Remove 'try'", edits: [withoutTry(source, pos)] }],
};

export function ownFixesFor({ source }: Reading, error: PlacedError): OwnFix[] {
  const holdsError = ({ node }: Path): boolean => node.start! <= error.pos && error.pos <= node.end!;
  const paths = [...pathsIn(rootPath(source.file.program), holdsError)].reverse();
  return FIXERS[error.reasonCode]?.(source, error, paths) ?? [];
}

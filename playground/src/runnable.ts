// Turns compiled code into the module that the worker runs. No step moves code to another line.
import type { Node } from "@babel/types";
import { bareMessage, isLocatedError } from "../../src/text/index.ts";
import type { Language } from "./program.ts";
import { nodesOf, parseStandard } from "./standard-code.ts";
import { NOTE_THROW } from "./worker/protocol.ts";

/** The message is for the user. */
export class CannotRun extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

/** @throws {CannotRun} */
export async function toRunnable(code: string, language: Language): Promise<string> {
  const javaScript = language === "ts" ? await withoutTypes(code) : code;
  const nodes = nodesIn(javaScript, "js");
  for (const node of nodes) {
    const obstacle = obstacleIn(node);
    if (obstacle) throw cannotRun(obstacle, node);
  }
  return withNotedThrows(javaScript, nodes);
}

function cannotRun(obstacle: string, { loc }: Node): CannotRun {
  return new CannotRun(`${obstacle} compiles, but does not run in the playground.`, loc!.start.line);
}

async function withoutTypes(code: string): Promise<string> {
  // Sucrase would drop it without a word.
  const namespace = nodesIn(code, "ts").find(isNamespaceWithValues);
  if (namespace) throw cannotRun("A namespace with values", namespace);
  const { transform } = await import("sucrase");
  return transform(code, { transforms: ["typescript"], disableESTransforms: true }).code;
}

/** The browser would report a syntax error too, but without its line. */
function nodesIn(code: string, language: Language): Node[] {
  try {
    return [...nodesOf(parseStandard(code, language, { sourceType: "module" }))].sort((a, b) => a.start! - b.start!);
  } catch (error) {
    if (isLocatedError(error)) throw new CannotRun(`SyntaxError: ${bareMessage(error)}`, error.loc.line);
    if (error instanceof RangeError) return [];
    throw error;
  }
}

function obstacleIn(node: Node): string | undefined {
  switch (node.type) {
    case "ImportDeclaration":
    case "ExportAllDeclaration":
    case "ExportNamedDeclaration":
      return node.source ? "An import" : undefined;
    case "JSXElement":
    case "JSXFragment":
      return "JSX";
    case "Decorator":
      return "A decorator";
    default:
      return undefined;
  }
}

/** The statements and declarations that make a namespace more than types. */
const RUNS_IN_NAMESPACE = new Set<Node["type"]>([
  "ClassDeclaration",
  "FunctionDeclaration",
  "TSEnumDeclaration",
  "VariableDeclaration",
  "BlockStatement",
  "BreakStatement",
  "ContinueStatement",
  "DebuggerStatement",
  "DoWhileStatement",
  "EmptyStatement",
  "ExpressionStatement",
  "ForInStatement",
  "ForOfStatement",
  "ForStatement",
  "IfStatement",
  "LabeledStatement",
  "ReturnStatement",
  "SwitchStatement",
  "ThrowStatement",
  "TryStatement",
  "WhileStatement",
  "WithStatement",
]);

function isNamespaceWithValues(node: Node): boolean {
  if (node.type !== "TSModuleDeclaration" || node.declare) return false;
  return [...nodesOf(node)].some(({ type }) => RUNS_IN_NAMESPACE.has(type));
}

/** Only an Error has a stack, so each `throw` tells the worker its line. */
function withNotedThrows(code: string, nodes: Node[]): string {
  const insertions = nodes
    .filter((node) => node.type === "ThrowStatement")
    .flatMap(({ argument, loc }) => [
      { at: argument.start!, text: ` ${NOTE_THROW}(${loc!.start.line}, (` },
      { at: argument.end!, text: "))" },
    ])
    .sort((a, b) => a.at - b.at);
  const pieces = insertions.map(({ at, text }, index) => code.slice(insertions[index - 1]?.at, at) + text);
  return pieces.join("") + code.slice(insertions.at(-1)?.at);
}

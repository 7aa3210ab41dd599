// What TypeScript says about the linted file.
import type { Rule } from "eslint";
import type { Diagnostic, Node as TypeScriptNode, Type, TypeChecker } from "typescript";
import {
  bindingOf,
  isTypeScript,
  pathTo,
  spanOf,
  withoutParentheses,
  type Node,
  type Path,
} from "../../../text/tree.ts";
import { typedProgramOf } from "../imported-files.ts";
import { lintedFile } from "../linted-file.ts";
import { lintedNodeOf } from "../places.ts";
import { trialProgramOf, type TrialProgram } from "./program.ts";
import { projectOf } from "./project.ts";

interface TypeQuestions {
  haveOneType(one: Node, other: Node): boolean;
  hasOneSignature(callee: Node): boolean;
  /** Whether a property that is read has the type that its object's type gives it. */
  followsFromObject(read: Node): boolean;
}

const presentPrograms = new WeakMap<Rule.RuleContext, TrialProgram | undefined>();

function presentProgramOf(context: Rule.RuleContext): TrialProgram | undefined {
  if (!presentPrograms.has(context)) {
    const project = isTypeScript(context.filename) ? projectOf(context) : undefined;
    presentPrograms.set(context, project && trialProgramOf(project, context.sourceCode.text));
  }
  return presentPrograms.get(context);
}

/** Whether TypeScript finds no more to object to in `text`, a new source of the file, than in the present one. */
export function gainsNoError(context: Rule.RuleContext, text: string): boolean {
  const before = presentProgramOf(context);
  const linted = before && lintedFile(text, context.filename);
  const after = linted && "lowered" in linted && trialProgramOf(projectOf(context)!, linted.lowered.code);
  if (!before || !after) return false;
  const wordingOf = ({ messageText }: Diagnostic): string => JSON.stringify(messageText);
  const known = new Set(before.errors.map(wordingOf));
  return after.errors.length <= before.errors.length && after.errors.every((error) => known.has(wordingOf(error)));
}

/** Gives nothing where there is no TypeScript to ask. */
export function checkerOf(context: Rule.RuleContext): TypeQuestions | undefined {
  const typed = typedProgramOf(context);
  if (typed) {
    const services = context.sourceCode.parserServices as { getTypeAtLocation: (node: Rule.Node) => Type };
    return checkerWith(context, typed.getTypeChecker(), services.getTypeAtLocation);
  }
  const checked = presentProgramOf(context);
  if (!checked) return undefined;
  const checker = checked.program.getTypeChecker();
  return checkerWith(context, checker, ({ range }) => checker.getTypeAtLocation(nodeAround(checked.file, range!)));
}

function nodeAround(node: TypeScriptNode, range: [number, number]): TypeScriptNode {
  const inner = node.forEachChild((child) => (child.getStart() <= range[0] && range[1] <= child.end ? child : null));
  return inner ? nodeAround(inner, range) : node;
}

function checkerWith(
  context: Rule.RuleContext,
  checker: TypeChecker,
  typeAt: (node: Rule.Node) => Type,
): TypeQuestions {
  // ESLint has no node for parentheses, and would give the one around them.
  const typeOf = (node: Node): Type =>
    node.type === "ParenthesizedExpression" ? typeOf(node.expression) : typeAt(lintedNodeOf(context, spanOf(node)));
  return {
    haveOneType: (one, other) => typeOf(one) === typeOf(other),
    hasOneSignature(callee) {
      const type = typeOf(callee);
      const [signature, ...overloads] = [...type.getCallSignatures(), ...type.getConstructSignatures()];
      return signature !== undefined && overloads.length === 0 && !signature.typeParameters;
    },
    followsFromObject(read) {
      if (read.type !== "MemberExpression" || read.computed || read.property.type !== "Identifier") return false;
      const property = checker.getPropertyOfType(typeOf(read.object), read.property.name);
      return property !== undefined && checker.getTypeOfSymbol(property) === typeOf(read);
    },
  };
}

/** Whether the function that `call` calls is known to be neither overloaded nor generic. */
export function hasOneSignature(context: Rule.RuleContext, callee: Node, call: Path): boolean {
  return isDeclaredPlain(callee, call) || (checkerOf(context)?.hasOneSignature(callee) ?? false);
}

function isDeclaredPlain(callee: Node, call: Path): boolean {
  const binding = callee.type === "Identifier" ? bindingOf(callee.name, call) : undefined;
  const [id, ...overloads] = binding?.declarations ?? [];
  if (!id || overloads.length > 0) return false;
  const { node } = pathTo(binding!.scope, id).parent!;
  const annotation = id.typeAnnotation?.type === "TSTypeAnnotation" ? id.typeAnnotation.typeAnnotation : undefined;
  const value = node.type === "VariableDeclarator" ? node.init && withoutParentheses(node.init) : undefined;
  const declared = annotation ?? value ?? ("id" in node && node.id === id ? node : undefined);
  return !!declared?.type.includes("Function") && !(declared as { typeParameters?: unknown }).typeParameters;
}

// Builds the language service that the server sees. Each of TypeScript's methods is in one of three lists: it is mapped
// between source and lowered text, passed through, or refused for our files.
import { callHierarchyMethods } from "./call-hierarchy.ts";
import { commentingMethods } from "./commenting.ts";
import { completionMethods } from "./completions.ts";
import { decorationMethods } from "./decorations.ts";
import { diagnosticMethods } from "./diagnostics.ts";
import type { Editor, Service } from "./editor.ts";
import { fixMethods } from "./fixes.ts";
import { hoverMethods } from "./hover.ts";
import { navigationMethods } from "./navigation.ts";
import { outlineMethods } from "./outline.ts";
import { pasteMethods } from "./paste.ts";
import { refactoringMethods } from "./refactorings.ts";
import { typingMethods } from "./typing.ts";

type Method = (...args: unknown[]) => unknown;

/** Each of these functions returns a group of mapped methods. */
export const MAPPED_METHODS = [
  callHierarchyMethods,
  commentingMethods,
  completionMethods,
  decorationMethods,
  diagnosticMethods,
  fixMethods,
  hoverMethods,
  navigationMethods,
  outlineMethods,
  pasteMethods,
  refactoringMethods,
  typingMethods,
];

/**
 * The methods that neither take nor return an offset, and so are passed through. The programs and source files that
 * some of them return hold the lowered text.
 */
export const PASSED_THROUGH_METHODS = [
  "applyCodeActionCommand",
  "cleanupSemanticCache",
  "clearSourceMapperCache",
  "dispose",
  "getAutoImportProvider",
  "getCompilerOptionsDiagnostics",
  "getCurrentProgram",
  "getNonBoundSourceFile",
  "getProgram",
  "getSourceMapper",
  "getSupportedCodeFixes",
];

/** The methods that we refuse for our files, each with the empty answer to give instead. */
export const REFUSED_METHODS: Record<string, () => unknown> = {
  // These would indent the source by the nesting of the lowered text.
  getFormattingEditsAfterKeystroke: () => [],
  getFormattingEditsForDocument: () => [],
  getFormattingEditsForRange: () => [],
  // This would match new statements against the lowered ones.
  mapCode: () => [],
  // The source maps would describe the lowered text, and our errors would not stop the emit.
  getEmitOutput: () => ({ outputFiles: [], emitSkipped: true, diagnostics: [] }),
};

export function createMappedService(editor: Editor): Service {
  const service = editor.service as unknown as Record<string, Method>;
  const mappedGroups = MAPPED_METHODS.map((createMethods) => createMethods(editor));
  const mappedMethods = Object.assign({}, ...mappedGroups) as Record<string, Method>;
  const isOurFile = (fileName: unknown): boolean =>
    typeof fileName === "string" && editor.files.getIfLoaded(fileName) !== undefined;

  function wrapMethod(name: string): Method {
    if (PASSED_THROUGH_METHODS.includes(name)) return (...args) => service[name]!(...args);
    const mappedMethod = mappedMethods[name];
    if (mappedMethod) return mappedMethod;
    // A method that a later TypeScript adds is in no list, and is refused too.
    const emptyAnswer = REFUSED_METHODS[name] ?? (() => undefined);
    return (...args) => (isOurFile(args[0]) ? emptyAnswer() : service[name]!(...args));
  }
  const methodNames = Object.keys(service).filter((key) => typeof service[key] === "function");
  return { ...editor.service, ...Object.fromEntries(methodNames.map((name) => [name, wrapMethod(name)])) };
}

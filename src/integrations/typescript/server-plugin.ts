import type { Language } from "@volar/language-core";
import { createLanguageServicePlugin } from "@volar/typescript/lib/quickstart/createLanguageServicePlugin.js";
import type * as TypeScript from "typescript";
import { ownDiagnostics, placeDiagnostics } from "./diagnostics.ts";
import { createLanguagePlugin, fileIn, reconsiderOnEdit, type FileLookup } from "./language.ts";
import { foldingInSource, outlineInSource } from "./outline.ts";

type Service = TypeScript.LanguageService;

/** The VS Code extension and tsconfig.json may each load a copy of this plugin. */
const INSTALLED = Symbol.for("babel-plugin-break-if");

/** What Volar cannot do for us. `lowered` is the service beneath Volar's, which sees the lowered text. */
function ownMethods(lowered: Service, mapped: Service, fileOf: FileLookup): Partial<Service> {
  return {
    getSyntacticDiagnostics: (filename) => placeDiagnostics(lowered.getSyntacticDiagnostics(filename), fileOf, true),
    getSuggestionDiagnostics: (filename) => placeDiagnostics(lowered.getSuggestionDiagnostics(filename), fileOf),
    getSemanticDiagnostics(filename) {
      const placed = placeDiagnostics(lowered.getSemanticDiagnostics(filename), fileOf);
      const sourceFile = lowered.getProgram()?.getSourceFile(filename);
      return sourceFile ? [...ownDiagnostics(fileOf(filename), sourceFile), ...placed] : placed;
    },
    getCompletionsAtPosition(filename, ...rest) {
      const [file, completions] = [fileOf(filename), mapped.getCompletionsAtPosition(filename, ...rest)];
      if (!file || !completions) return completions;
      return { ...completions, entries: completions.entries.filter(({ name }) => !file.isGeneratedName(name)) };
    },
    getNavigationTree(filename) {
      const file = fileOf(filename);
      return file ? outlineInSource(file, lowered.getNavigationTree(filename)) : mapped.getNavigationTree(filename);
    },
    getOutliningSpans(filename) {
      const file = fileOf(filename);
      return file ? foldingInSource(file, lowered.getOutliningSpans(filename)) : mapped.getOutliningSpans(filename);
    },
  };
}

function create(modules: { typescript: typeof TypeScript }, info: TypeScript.server.PluginCreateInfo): Service {
  const host = info.languageServiceHost as { [INSTALLED]?: true };
  if (host[INSTALLED]) return info.languageService;
  host[INSTALLED] = true;

  let language: Language<string> | undefined;
  const volar = createLanguageServicePlugin(() => ({
    languagePlugins: [createLanguagePlugin()],
    setup: (created) => reconsiderOnEdit((language = created)),
  }));
  const lowered = { ...info.languageService };
  const mapped = volar(modules).create(info);
  const fileOf: FileLookup = (filename) => fileIn(language, filename);
  const own = ownMethods(lowered, mapped, fileOf);
  return new Proxy(mapped, {
    get: (target, key) => Reflect.get(Object.hasOwn(own, key) ? own : target, key) as unknown,
  });
}

/** The tsserver plugin. */
export default function breakIf(modules: { typescript: object }): { create(info: object): object } {
  return {
    create: (info) => create(modules as { typescript: typeof TypeScript }, info as TypeScript.server.PluginCreateInfo),
  };
}

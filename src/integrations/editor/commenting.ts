// Commenting out works on whole lines, our keywords included. So these methods ask a second language service, which
// reads the source.
import type { CheckedFile } from "../typescript/checked-file.ts";
import type { Editor, Service } from "./editor.ts";

const COMMENTING_METHODS = [
  "toggleLineComment",
  "toggleMultilineComment",
  "commentSelection",
  "uncommentSelection",
] as const;

function serviceForSource({ ts }: Editor, { name, source }: CheckedFile): Service {
  const host = {
    getCompilationSettings: () => ({}),
    getCurrentDirectory: () => "",
    getDefaultLibFileName: () => "",
    getScriptFileNames: () => [name],
    getScriptSnapshot: () => ts.ScriptSnapshot.fromString(source),
    getScriptVersion: () => "",
    fileExists: () => false,
    readFile: () => undefined,
  };
  return ts.createLanguageService(host, undefined, ts.LanguageServiceMode.Syntactic);
}

export function commentingMethods(editor: Editor): Partial<Service> {
  const methods: Partial<Service> = {};
  for (const method of COMMENTING_METHODS) {
    methods[method] = (fileName, range) => {
      const file = editor.files.get(fileName);
      const service = file ? serviceForSource(editor, file) : editor.service;
      return service[method](fileName, range);
    };
  }
  return methods;
}

import type * as TypeScript from "typescript";
import { mappedService } from "./methods.ts";
import { ProjectFiles } from "./project-files.ts";

/** The VS Code extension and tsconfig.json may each load a copy of this plugin. */
const INSTALLED = Symbol.for("babel-plugin-break-if");

function create(ts: typeof TypeScript, info: TypeScript.server.PluginCreateInfo): TypeScript.LanguageService {
  const host = info.languageServiceHost as { [INSTALLED]?: true };
  if (host[INSTALLED]) return info.languageService;
  host[INSTALLED] = true;
  return mappedService({ ts, service: info.languageService, files: new ProjectFiles(info) });
}

/** The tsserver plugin. */
export default function breakIf(modules: { typescript: object }): { create(info: object): object } {
  return {
    create: (info) => create(modules.typescript as typeof TypeScript, info as TypeScript.server.PluginCreateInfo),
  };
}

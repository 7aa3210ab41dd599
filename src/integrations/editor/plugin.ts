// The entry point of the tsserver plugin. TypeScript's language service reads lowered text, and the service that we
// hand to the server maps each request and each answer.
import type * as TypeScript from "typescript";
import { missingDetailMessage } from "../../hosts/warnings.ts";
import { registerOwnErrorCode } from "./fixes.ts";
import { createMappedService } from "./methods.ts";
import { ProjectFiles } from "./project-files.ts";

/** Marks a project that already has the plugin. The VS Code extension and tsconfig.json may each load a copy. */
const PLUGIN_INSTALLED = Symbol.for("babel-plugin-break-if");

function installPlugin(ts: typeof TypeScript, info: TypeScript.server.PluginCreateInfo): TypeScript.LanguageService {
  const host = info.languageServiceHost as { [PLUGIN_INSTALLED]?: true };
  if (host[PLUGIN_INSTALLED]) return info.languageService;
  host[PLUGIN_INSTALLED] = true;

  const isRegistered = registerOwnErrorCode(ts);
  if (!isRegistered) {
    const consequence = "An editor may not ask for the quick fixes of the syntax's own errors.";
    info.project.projectService.logger.info(
      missingDetailMessage("TypeScript", "it lists its fixes in a new way", consequence),
    );
  }
  return createMappedService({ ts, service: info.languageService, files: new ProjectFiles(info) });
}

/** The tsserver plugin. */
export default function breakIf(modules: { typescript: object }): { create(info: object): object } {
  return {
    create: (info) =>
      installPlugin(modules.typescript as typeof TypeScript, info as TypeScript.server.PluginCreateInfo),
  };
}

// Runs the real tsc of TypeScript 5.9 or 6 on lowered text.
import type { InstalledTypeScript } from "../../../../hosts/typescript.ts";
import { distrustForeignBuildInfo } from "./build-info.ts";
import { placeDiagnosticsOf, printAgainstSources } from "./diagnostics.ts";
import { emitAsCompiled } from "./emit.ts";
import { lowerOnParse } from "./source-files.ts";
import { mapToSources } from "./source-maps.ts";
import { loadTsc } from "./tsc.ts";

/** tsc ends the process by itself. */
export function runClassicCheck(typescript: InstalledTypeScript, args: string[]): void {
  const { tsc, system, run } = loadTsc(typescript);
  const original = { ...tsc };
  tsc.createProgram = (options) => placeDiagnosticsOf(original.createProgram(options), typescript);
  lowerOnParse(tsc);
  printAgainstSources(tsc);
  mapToSources(tsc);
  emitAsCompiled(tsc, original);
  distrustForeignBuildInfo(tsc, system);
  run(args);
}

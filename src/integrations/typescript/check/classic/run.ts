// Runs the real tsc of TypeScript 5 or 6 on lowered text.
import type { InstalledTypeScript } from "../../../../hosts/typescript.ts";
import { distrustForeignBuildInfo } from "./build-info.ts";
import { patchDiagnosticGetters, patchDiagnosticPrinting } from "./diagnostics.ts";
import { patchEmit } from "./emit.ts";
import { patchParsing } from "./source-files.ts";
import { patchSourceMaps } from "./source-maps.ts";
import { loadTsc } from "./tsc.ts";

/** Patches tsc and runs it. There is no exit code to return, because tsc ends the process itself. */
export function runClassicCheck(typescript: InstalledTypeScript, args: string[]): void {
  const { tsc, system, run } = loadTsc(typescript);
  const original = { ...tsc };
  tsc.createProgram = (options) => patchDiagnosticGetters(original.createProgram(options), typescript);
  patchParsing(tsc);
  patchDiagnosticPrinting(tsc);
  patchSourceMaps(tsc);
  patchEmit(tsc, original);
  distrustForeignBuildInfo(tsc, system);
  run(args);
}

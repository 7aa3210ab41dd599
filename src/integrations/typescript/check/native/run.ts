// TypeScript 7's tsc is a native program that reads only the disk. This does what it does, through its API.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import type { InstalledTypeScript } from "../../../../hosts/typescript.ts";
import { checkVersion } from "../../../../hosts/versions.ts";
import { checkedFile } from "../../checked-file.ts";
import { openNative, type NativeDiagnostic, type NativeProgram } from "../../native-api.ts";
import { diagnosticsOf, ERROR, type Files } from "./diagnostics.ts";
import { emit, type Emitted } from "./emit.ts";
import { parseNativeFlags } from "./flags.ts";
import { NativeProject } from "./project.ts";
import { summaryOf } from "./summary.ts";

const [SUCCESS, OUTPUTS_SKIPPED, OUTPUTS_GENERATED] = [0, 1, 2];

export async function runNativeCheck(typescript: InstalledTypeScript, args: string[]): Promise<number> {
  const { native, api } = await openNative(typescript, () => undefined);
  try {
    const flags = parseNativeFlags(api, args);
    if (!flags) return runTsc(typescript, args);
    const project = new NativeProject(typescript, api, flags);
    const { listFiles, listFilesOnly, listEmittedFiles, pretty = isPrettyByDefault() } = project.options;
    const { isSkipped, diagnostics: found, paths, sources } = await compile(project, typescript);

    const diagnostics = native.sortAndDeduplicateDiagnostics(found);
    const errors = diagnostics.filter(({ category }) => category === ERROR);
    const print = (diagnostic: NativeDiagnostic): string =>
      pretty
        ? `${native.formatDiagnosticsWithColorAndContext([diagnostic], api)}\n`
        : native.formatDiagnostics([diagnostic], api);
    const output = [
      ...diagnostics.map(print),
      ...(listEmittedFiles ? paths.map((path) => `TSFILE: ${path}\n`) : []),
      ...(listFiles || listFilesOnly ? sources.map((path) => `${path}\n`) : []),
      pretty && errors.length > 0 ? summaryOf(errors) : "",
    ];
    process.stdout.write(output.join(""));
    return diagnostics.length === 0 ? SUCCESS : isSkipped ? OUTPUTS_SKIPPED : OUTPUTS_GENERATED;
  } finally {
    api.close();
  }
}

function compile(project: NativeProject, { version }: InstalledTypeScript): Promise<Emitted & { sources: string[] }> {
  const files: Files = new Map();
  function lower(source: string, path: string): string | undefined {
    const file = checkedFile(source, path);
    if (!file) return undefined;
    checkVersion("tsc", version);
    files.set(path, file);
    return file.lowered.code;
  }
  return project.open(lower, async (program: NativeProgram) => {
    const { noEmit, noEmitOnError, listFilesOnly } = project.options;
    const found = diagnosticsOf(program, project, files);
    const isSkipped = !!listFilesOnly || (!noEmit && !!noEmitOnError && found.length + project.configErrors.length > 0);
    const emitted =
      isSkipped || noEmit ? { isSkipped, diagnostics: [], paths: [] } : await emit(project, program, files);
    const diagnostics = [...found, ...emitted.diagnostics].map((diagnostic) => project.asTscHasIt(diagnostic));
    return {
      ...emitted,
      diagnostics: [...project.configErrors, ...diagnostics],
      sources: program.getSourceFileNames(),
    };
  });
}

function isPrettyByDefault(): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (FORCE_COLOR !== undefined) return ["", "1", "2", "3", "true"].includes(FORCE_COLOR);
  return !NO_COLOR && TERM !== "dumb" && process.stdout.isTTY;
}

function runTsc({ folder }: InstalledTypeScript, args: string[]): number {
  return spawnSync(process.execPath, [join(folder, "bin/tsc"), ...args], { stdio: "inherit" }).status ?? 1;
}

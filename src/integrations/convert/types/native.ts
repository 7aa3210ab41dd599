// The converter's compiler on TypeScript 7.
import type { CompilerOptions } from "typescript";
import type { InstalledTypeScript } from "../../../hosts/typescript.ts";
import { openNative, type NativeProgram, type NativeSnapshot } from "../../typescript/native-api.ts";
import {
  checkingOptions,
  type FileReader,
  type ProjectCompiler,
  type TypeScriptNames,
  type TypeSettings,
} from "./compiler.ts";

function nativeReaderOf(program: NativeProgram): FileReader {
  return (path) => {
    const diagnostics = [...program.getSyntacticDiagnostics(path), ...program.getSemanticDiagnostics(path)];
    const errors = diagnostics.map(({ pos, end, code, text }) => ({ start: pos, end, code, message: text }));
    return { checker: program.getProject().checker, file: program.getSourceFile(path)!, errors };
  };
}

export function openNativeCompiler(
  typescript: InstalledTypeScript,
  { tsconfig, isIncluded }: TypeSettings,
): ProjectCompiler {
  let overlay: (path: string) => string | undefined = () => undefined;
  const { native, api, createFileSystemLayer } = openNative(typescript, { overlay: (path) => overlay(path) });
  const config = tsconfig ? api.parseConfigFile(tsconfig) : undefined;
  const compilerOptions = checkingOptions(config?.options as CompilerOptions | undefined, isIncluded);

  return {
    ts: { ...native, ...(typescript.require("typescript/ast") as TypeScriptNames) },
    fileNames: config?.fileNames ?? [],
    load(rootFiles, read) {
      overlay = read;
      const options = { projectReferences: config?.projectReferences };
      const snapshot = api.createSnapshot({ createPrograms: [{ rootFiles, compilerOptions, options }] });
      const program = snapshot.operation.createdPrograms![0]!;
      let latest: NativeSnapshot | undefined;
      return {
        fileAt: nativeReaderOf(program),
        withTexts(texts) {
          latest?.dispose();
          latest = snapshot.update({ fileSystem: createFileSystemLayer([...texts], {}), ensurePrograms: true });
          return nativeReaderOf(latest.getProgram(program.id)!);
        },
      };
    },
    close: () => api.close(),
  };
}

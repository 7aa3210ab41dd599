// `break-if compile`: prints the lowered inputs, writes them to `--out-dir`, or ejects them in place with `--write`.
import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { displayName, isWithin } from "../shared/paths.ts";
import { parseCompileArgs, type CompileArgs } from "./compile-args.ts";
import { compileBytes, compileStdin, loweredOrUnchanged, runnableBytes, type CompiledInput } from "./compiled-input.ts";
import { ejectFiles } from "./ejecting.ts";
import { refuseUnusedExcludes } from "./exclusions.ts";
import { FailureLog } from "./failure-log.ts";
import { findInputs, type Inputs } from "./inputs.ts";
import { mapFileComment, mapFileContent, printedMapComment } from "./maps.ts";
import { outputPathOf, refuseOverwritingSources, writeOutput, type Output } from "./out-dir.ts";
import { UsageError } from "./usage.ts";

const LINE_FEED_BYTE = 0x0a;

/** Returns the exit code. */
export async function compileCommand(commandLine: string[]): Promise<number> {
  const args = parseCompileArgs(commandLine);
  const inputs = findInputs(args.patterns, [...args.negatedPatterns, ...args.excludeFlags], { outDir: args.outDir });
  if (args.ejects && inputs.problems.length === 0) refuseUnusedExcludes(args.excludeFlags, inputs.excluded);

  const failures = new FailureLog();
  for (const { message } of inputs.problems) failures.messages.push(message);

  if (args.outDir) compileToOutDir(inputs, args.outDir, args.withMaps, failures);
  else if (args.ejects) await ejectFiles(inputs.paths, failures);
  else await printInputs(inputs.paths, args, failures);
  return failures.print();
}

async function printInputs(paths: string[], args: CompileArgs, failures: FailureLog): Promise<void> {
  const { readsStdin, stdinFilename, withMaps } = args;
  const hasSeveralInputs = paths.length + Number(readsStdin) > 1;

  function print(compiled: CompiledInput, name: string): void {
    const bytes = runnableBytes(compiled);
    process.stdout.write(bytes);
    if (withMaps) process.stdout.write(printedMapComment(loweredOrUnchanged(compiled), name));
    else if (hasSeveralInputs && bytes.at(-1) !== LINE_FEED_BYTE) process.stdout.write("\n");
  }

  if (readsStdin) {
    const bytes = await buffer(process.stdin);
    const name = stdinFilename ?? "stdin";
    failures.attempt(name, () => print(compileStdin(bytes, stdinFilename), name));
  }
  for (const path of paths) {
    const name = displayName(path);
    failures.attempt(name, () => print(compileBytes(readFileSync(path), name, "run"), name));
  }
}

/** Compiles all inputs before it writes any, so that nothing is written if one output would overwrite a source. */
function compileToOutDir(inputs: Inputs, outDir: string, withMaps: boolean, failures: FailureLog): void {
  const onOtherDrive = inputs.paths.find((path) => !isWithin(inputs.base, path));
  if (onOtherDrive) throw new UsageError(`--out-dir needs all inputs on one drive, and ${onOtherDrive} is on another.`);

  const outputs: Output[] = [];
  for (const source of inputs.paths) {
    const name = displayName(source);
    failures.attempt(name, () => {
      const compiled = compileBytes(readFileSync(source), name, "run");
      outputs.push(createOutput(compiled, source, outputPathOf(source, inputs, outDir), withMaps));
    });
  }
  refuseOverwritingSources(outputs, inputs, outDir);
  for (const output of outputs) failures.attempt(displayName(output.source), () => writeOutput(output));
}

function createOutput(compiled: CompiledInput, source: string, path: string, withMap: boolean): Output {
  const bytes = Buffer.concat([runnableBytes(compiled), Buffer.from(withMap ? mapFileComment(path) : "")]);
  const map = withMap ? mapFileContent(loweredOrUnchanged(compiled), source, path) : undefined;
  return { source, path, bytes, map };
}

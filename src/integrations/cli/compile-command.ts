import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { parseArgs } from "node:util";
import { isPlacedError, lower, unchanged, withCodeFrame, type Lowered, type StyleName } from "../../text/index.ts";
import { decode, EncodingError, type Decoded } from "../../hosts/encoding.ts";
import { exclusionOf, isNegated } from "./exclusions.ts";
import { findInputs } from "./inputs.ts";
import { mapComment, mapFileOf, printedMapOf } from "./maps.ts";
import { outputPathOf, refuseOverwritingSources, writeOutput, type Output } from "./out-dir.ts";
import { absolutePathOf, displayName, realPathOf } from "../shared/paths.ts";
import { readingsOf } from "./interpretations.ts";
import { replaceFiles } from "./replace-files.ts";
import { HELP, InputError, UsageError } from "./usage.ts";

const OPTIONS = {
  "out-dir": { type: "string" },
  "source-maps": { type: "boolean" },
  exclude: { type: "string", multiple: true },
  write: { type: "boolean" },
  filename: { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

interface CompiledInput {
  bytes: Buffer;
  decoded: Decoded;
  lowered: Lowered | undefined;
}

export async function compileCommand(args: string[]): Promise<number> {
  const { values: flags, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (flags.help) return (process.stdout.write(HELP), 0);
  const readsStdin = positionals.includes("-");
  if (flags["out-dir"] === "") throw new UsageError("--out-dir needs a folder, and got an empty name.");
  const outDir = flags["out-dir"] && realPathOf(absolutePathOf(readingsOf(flags["out-dir"])[0]!));
  const withMaps = flags["source-maps"] ?? false;
  if (positionals.includes("!")) throw new UsageError("! needs a glob or a name directly after it.");
  if (flags.exclude?.includes("")) throw new UsageError("--exclude needs a glob or a name, and got an empty one.");
  if (positionals.every(isNegated))
    throw new UsageError("compile needs a file, a folder, a glob, or - for standard input.");
  if (flags.write && (outDir || withMaps))
    throw new UsageError("--write goes with neither --out-dir nor --source-maps.");
  if (readsStdin && (flags.write || outDir)) throw new UsageError("Standard input can only be printed.");
  if (flags.filename && !readsStdin) throw new UsageError("--filename names standard input, so it needs -.");

  const inputs = findInputs(
    positionals.filter((argument) => argument !== "-" && !isNegated(argument)),
    [...positionals.filter(isNegated).map((argument) => argument.slice(1)), ...(flags.exclude ?? [])],
    outDir,
  );
  const { paths, problems } = inputs;
  // A slip in an exclusion would eject the very files that were to be kept.
  const idle =
    flags.write && problems.length === 0 && flags.exclude?.find((one) => !inputs.excluded.some(exclusionOf([one])));
  if (idle)
    throw new UsageError(`--exclude ${idle} matches none of the files. Write its path from the working directory.`);

  const failures = problems.map(({ message }) => message);
  function fail(name: string, error: unknown): void {
    const isNamed = error instanceof InputError || error instanceof EncodingError || isPlacedError(error);
    failures.push(isNamed ? error.message : `${name}: ${(error as Error).message}`);
  }
  function attempt(name: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      fail(name, error);
    }
  }

  if (readsStdin) {
    const bytes = await buffer(process.stdin);
    const name = flags.filename ?? "stdin";
    attempt(name, () => print(compileStdin(bytes, flags.filename), name, withMaps));
  }
  const ejected = new Map<string, CompiledInput>();
  const outputs: Output[] = [];
  for (const path of paths) {
    const name = displayName(path);
    attempt(name, () => {
      const compiled = compileBytes(readFileSync(path), name, flags.write ? "eject" : "run");
      if (outDir) outputs.push(outputOf(compiled, path, outputPathOf(path, inputs, outDir), withMaps));
      else if (!flags.write) print(compiled, name, withMaps, paths.length + Number(readsStdin) > 1);
      else if (compiled.lowered) ejected.set(path, compiled);
    });
  }

  if (outDir) refuseOverwritingSources(outputs, inputs, outDir);
  for (const output of outputs) attempt(displayName(output.source), () => writeOutput(output));
  if (flags.write && failures.length > 0) failures.push("No file was changed.");
  else if (flags.write) await eject(ejected).catch((error: unknown) => fail("--write", error));
  for (const failure of failures) process.stderr.write(`${failure}\n\n`);
  return failures.length > 0 ? 1 : 0;
}

function compileBytes(bytes: Buffer, name: string, style: StyleName, filename = name): CompiledInput {
  const decoded = decode(bytes, name);
  let lowered: Lowered | undefined;
  try {
    lowered = withCodeFrame(decoded.text, name, () => lower(decoded.text, filename, style));
  } catch (error) {
    throw decoded.problem ?? error;
  }
  if (lowered && decoded.problem) throw decoded.problem;
  return { bytes, decoded, lowered };
}

/** Without a name, the first dialect that reads the text counts. */
function compileStdin(bytes: Buffer, filename: string | undefined): CompiledInput {
  if (filename) return compileBytes(bytes, filename, "run");
  const errors: { pos?: number }[] = [];
  for (const dialect of [".js", ".ts", ".tsx"]) {
    try {
      return compileBytes(bytes, "stdin", "run", dialect);
    } catch (error) {
      errors.push(error as { pos?: number });
    }
  }
  throw errors.reduce((furthest, error) => ((error.pos ?? 0) > (furthest.pos ?? 0) ? error : furthest)) as Error;
}

/** Engines and bundlers read no UTF-16, so output that is meant to run is UTF-8. */
function runnableBytes({ bytes, decoded, lowered }: CompiledInput): Buffer {
  if (decoded.isUtf16) return Buffer.from(lowered?.code ?? decoded.text);
  return lowered ? decoded.encode(lowered.code) : bytes;
}

function mappable({ decoded, lowered }: CompiledInput): Lowered {
  return lowered ?? unchanged(decoded.text);
}

function print(compiled: CompiledInput, name: string, withMap: boolean, isOneOfMany = false): void {
  const bytes = runnableBytes(compiled);
  process.stdout.write(bytes);
  if (withMap) process.stdout.write(printedMapOf(mappable(compiled), name));
  else if (isOneOfMany && bytes.at(-1) !== 0x0a) process.stdout.write("\n");
}

function outputOf(compiled: CompiledInput, source: string, path: string, withMap: boolean): Output {
  const bytes = Buffer.concat([runnableBytes(compiled), Buffer.from(withMap ? mapComment(path) : "")]);
  return { source, path, bytes, map: withMap ? mapFileOf(mappable(compiled), source, path) : undefined };
}

async function eject(files: Map<string, CompiledInput>): Promise<void> {
  const { settleEjected } = await import("../typescript/eject/settle.ts");
  const texts = settleEjected(new Map([...files].map(([path, { lowered }]) => [path, lowered!])));
  const contents = new Map([...files].map(([path, { decoded }]) => [path, decoded.encode(texts.get(path)!)]));
  await replaceFiles(contents);
  for (const path of contents.keys()) process.stdout.write(`Rewrote ${displayName(path)}\n`);
}

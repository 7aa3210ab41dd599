import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { buffer } from "node:stream/consumers";
import { parseArgs } from "node:util";
import { isPlacedError } from "../../syntax/errors.ts";
import { withCodeFrame } from "../../text/code-frame.ts";
import type { Purpose } from "../../text/edits.ts";
import { decode, EncodingError, type Decoded } from "../../text/encoding.ts";
import { lowerSource } from "../../text/lower.ts";
import type { Rendered } from "../../text/render.ts";
import { inlineMapComment, sourceMapOf, unchanged, type SourceMap } from "../../text/source-map.ts";
import { findInputs, isWithin } from "./inputs.ts";
import { replaceFiles } from "./replace-files.ts";
import { HELP, InputError, UsageError } from "./usage.ts";

const OPTIONS = {
  "out-dir": { type: "string" },
  "source-maps": { type: "boolean" },
  write: { type: "boolean" },
  filename: { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

interface Compiled {
  bytes: Buffer;
  decoded: Decoded;
  lowered: Rendered | undefined;
}

export async function compileCommand(args: string[]): Promise<number> {
  const { values: flags, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (flags.help) return (process.stdout.write(HELP), 0);
  const readsStdin = positionals.includes("-");
  const outDir = flags["out-dir"] === undefined ? undefined : resolve(flags["out-dir"]);
  const withMaps = flags["source-maps"] ?? false;
  if (positionals.length === 0)
    throw new UsageError("compile needs a file, a folder, a glob, or - for standard input.");
  if (flags.write && (outDir || withMaps))
    throw new UsageError("--write goes with neither --out-dir nor --source-maps.");
  if (readsStdin && (flags.write || outDir)) throw new UsageError("Standard input can only be printed.");
  if (flags.filename && !readsStdin) throw new UsageError("--filename names standard input, so it needs -.");

  const { paths, base, problems } = findInputs(
    positionals.filter((argument) => argument !== "-"),
    outDir,
  );
  const outputPath = (path: string): string => join(outDir!, relative(base, path));
  if (outDir && new Set([...paths, ...paths.map(outputPath)]).size < paths.length * 2) {
    throw new UsageError("--out-dir would overwrite the sources. To do that, use --write.");
  }

  const failures = problems.map(({ message }) => message);
  function attempt(name: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      const isNamed = error instanceof InputError || error instanceof EncodingError || isPlacedError(error);
      failures.push(isNamed ? error.message : `${name}: ${(error as Error).message}`);
    }
  }

  if (readsStdin) {
    const bytes = await buffer(process.stdin);
    const name = flags.filename ?? "stdin";
    attempt(name, () => print(compileStdin(bytes, flags.filename), name, withMaps));
  }
  const ejected = new Map<string, Buffer>();
  for (const path of paths) {
    const name = displayName(path);
    attempt(name, () => {
      const compiled = compileBytes(readFileSync(path), name, flags.write ? "eject" : "run");
      if (outDir) writeOutput(compiled, path, outputPath(path), withMaps);
      else if (!flags.write) print(compiled, name, withMaps, paths.length + Number(readsStdin) > 1);
      else if (compiled.lowered) ejected.set(path, compiled.decoded.encode(compiled.lowered.code));
    });
  }

  if (flags.write && failures.length > 0) failures.push("No file was changed.");
  else if (flags.write) attempt("--write", () => eject(ejected));
  for (const failure of failures) process.stderr.write(`${failure}\n\n`);
  return failures.length > 0 ? 1 : 0;
}

function displayName(path: string): string {
  return isWithin(resolve(), path) ? relative(resolve(), path) : path;
}

function compileBytes(bytes: Buffer, name: string, purpose: Purpose, filename = name): Compiled {
  const decoded = decode(bytes, name);
  let lowered: Rendered | undefined;
  try {
    lowered = withCodeFrame(decoded.text, name, () => lowerSource(decoded.text, filename, purpose));
  } catch (error) {
    throw decoded.problem ?? error;
  }
  if (lowered && decoded.problem) throw decoded.problem;
  return { bytes, decoded, lowered };
}

/** Without a name, the first dialect that reads the text counts. */
function compileStdin(bytes: Buffer, filename: string | undefined): Compiled {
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
function runnableBytes({ bytes, decoded, lowered }: Compiled): Buffer {
  if (decoded.isUtf16) return Buffer.from(lowered?.code ?? decoded.text);
  return lowered ? decoded.encode(lowered.code) : bytes;
}

function mapOf({ decoded, lowered }: Compiled, sourceName: string): SourceMap {
  return sourceMapOf(lowered ?? unchanged(decoded.text), decoded.text, sourceName.replaceAll(sep, "/"));
}

function print(compiled: Compiled, name: string, withMap: boolean, isOneOfMany = false): void {
  const bytes = runnableBytes(compiled);
  process.stdout.write(bytes);
  if (withMap) process.stdout.write(`\n${inlineMapComment(mapOf(compiled, name))}\n`);
  else if (isOneOfMany && bytes.at(-1) !== 0x0a) process.stdout.write("\n");
}

function writeOutput(compiled: Compiled, source: string, output: string, withMap: boolean): void {
  const link = withMap ? `\n//# sourceMappingURL=${encodeURIComponent(basename(output))}.map\n` : "";
  mkdirSync(dirname(output), { recursive: true });
  writeFileSync(output, Buffer.concat([runnableBytes(compiled), Buffer.from(link)]), {
    mode: statSync(source).mode | 0o200,
  });
  if (withMap) writeFileSync(`${output}.map`, JSON.stringify(mapOf(compiled, relative(dirname(output), source))));
}

function eject(contents: Map<string, Buffer>): void {
  replaceFiles(contents);
  for (const path of contents.keys()) process.stdout.write(`Rewrote ${displayName(path)}\n`);
}

// Decodes and lowers one input of `break-if compile`.
import { decode, type Decoded } from "../../hosts/encoding.ts";
import { furthestError, lower, unchanged, withCodeFrame, type Lowered, type StyleName } from "../../text/index.ts";

export interface CompiledInput {
  /** The input as it was read. */
  bytes: Buffer;
  decoded: Decoded;
  /** This is `undefined` for a file that does not use our syntax. */
  lowered: Lowered | undefined;
}

/**
 * Decodes and lowers an input. Error messages call it `name`, and the extension of `filename` selects the dialect.
 * Invalid UTF-8 is an error only if the file uses our syntax. It is then reported in place of any syntax error.
 */
export function compileBytes(bytes: Buffer, name: string, style: StyleName, filename = name): CompiledInput {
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

/**
 * Without `filename`, this uses the first dialect in which the text parses. If all fail, it throws the error of the
 * dialect that got furthest.
 */
export function compileStdin(bytes: Buffer, filename: string | undefined): CompiledInput {
  if (filename) return compileBytes(bytes, filename, "run");
  const errors: { pos?: number }[] = [];
  for (const extension of [".js", ".ts", ".tsx"]) {
    try {
      return compileBytes(bytes, "stdin", "run", extension);
    } catch (error) {
      errors.push(error as { pos?: number });
    }
  }
  throw furthestError(errors) as Error;
}

/** Engines and bundlers read no UTF-16, so output that is meant to run is UTF-8. */
export function runnableBytes({ bytes, decoded, lowered }: CompiledInput): Buffer {
  if (decoded.isUtf16) return Buffer.from(lowered?.code ?? decoded.text);
  return lowered ? decoded.encode(lowered.code) : bytes;
}

/** Returns the value to take a source map from. A plain file maps to itself. */
export function loweredOrUnchanged({ decoded, lowered }: CompiledInput): Lowered {
  return lowered ?? unchanged(decoded.text);
}

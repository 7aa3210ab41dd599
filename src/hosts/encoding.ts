import { isUtf8 } from "node:buffer";

/** The message names the file. */
export class EncodingError extends Error {}

export interface Decoded {
  /** Without a byte-order mark. */
  text: string;
  /** Gives bytes in the file's own encoding, with its byte-order mark. */
  encode(text: string): Buffer;
  isUtf16: boolean;
  /** Set if the bytes are no UTF-8. `text` then has a character per byte, good only to look for the syntax. */
  problem?: EncodingError;
}

export function decode(bytes: Buffer, name: string): Decoded {
  const firstBytes = bytes.toString("hex", 0, 3);
  if (firstBytes.startsWith("fffe") || firstBytes.startsWith("feff")) {
    if (bytes.length % 2 !== 0) throw new EncodingError(`${name}: starts as UTF-16 but ends in half a character.`);
    const ordered = (buffer: Buffer): Buffer => (firstBytes.startsWith("feff") ? Buffer.from(buffer).swap16() : buffer);
    const encode = (text: string): Buffer => ordered(Buffer.from(`\uFEFF${text}`, "utf16le"));
    return { text: ordered(bytes).toString("utf16le", 2), encode, isUtf16: true };
  }
  if (bytes.subarray(0, 2).includes(0)) {
    throw new EncodingError(`${name}: looks like UTF-16 without a byte-order mark. Save it as UTF-8.`);
  }

  const prefix = firstBytes === "efbbbf" ? "\uFEFF" : "";
  const content = bytes.subarray(Buffer.byteLength(prefix));
  const encode = (text: string): Buffer => Buffer.from(prefix + text);
  if (isUtf8(content)) return { text: content.toString(), encode, isUtf16: false };

  const text = content.toString("latin1");
  const line = text.split("\n").findIndex((bytesOfLine) => !isUtf8(Buffer.from(bytesOfLine, "latin1"))) + 1;
  return {
    text,
    encode,
    isUtf16: false,
    problem: new EncodingError(`${name}: line ${line} is not valid UTF-8. Save the file as UTF-8.`),
  };
}

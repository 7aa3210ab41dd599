// Decodes UTF-8 and UTF-16 files, and remembers the encoding so that a file can be written back in it.
import { isUtf8 } from "node:buffer";

/** A file is in an encoding that we cannot read. The message names the file. */
export class EncodingError extends Error {}

export interface Decoded {
  /** The file's text, without a byte-order mark. */
  text: string;
  /** Encodes a new text in the file's own encoding, with a byte-order mark if the file had one. */
  encode(text: string): Buffer;
  isUtf16: boolean;
  /**
   * Present if the bytes are not valid UTF-8. `text` then has one character for each byte, which is only good enough to
   * look for our syntax.
   */
  problem?: EncodingError;
}

// The byte-order marks, in hexadecimal.
const UTF8_BOM = "efbbbf";
const UTF16_LITTLE_ENDIAN_BOM = "fffe";
const UTF16_BIG_ENDIAN_BOM = "feff";

/**
 * Decodes a file as its byte-order mark says, or else as UTF-8. Throws an `EncodingError` for broken UTF-16, but
 * returns a `problem` for invalid UTF-8. `name` is the file's name for those messages.
 */
export function decode(bytes: Buffer, name: string): Decoded {
  const firstBytes = bytes.toString("hex", 0, 3);
  const isBigEndian = firstBytes.startsWith(UTF16_BIG_ENDIAN_BOM);
  if (isBigEndian || firstBytes.startsWith(UTF16_LITTLE_ENDIAN_BOM)) return decodeUtf16(bytes, name, isBigEndian);
  // In UTF-16, one of the two bytes of an ASCII character is zero.
  if (bytes.subarray(0, 2).includes(0)) {
    throw new EncodingError(`${name}: looks like UTF-16 without a byte-order mark. Save it as UTF-8.`);
  }

  const bom = firstBytes === UTF8_BOM ? "\uFEFF" : "";
  const content = bytes.subarray(Buffer.byteLength(bom));
  const encode = (text: string): Buffer => Buffer.from(bom + text);
  if (isUtf8(content)) return { text: content.toString(), encode, isUtf16: false };

  const text = content.toString("latin1");
  const invalidIndex = text.split("\n").findIndex((line) => !isUtf8(Buffer.from(line, "latin1")));
  const problem = new EncodingError(`${name}: line ${invalidIndex + 1} is not valid UTF-8. Save the file as UTF-8.`);
  return { text, encode, isUtf16: false, problem };
}

/** `bytes` must start with a byte-order mark. */
function decodeUtf16(bytes: Buffer, name: string, isBigEndian: boolean): Decoded {
  if (bytes.length % 2 !== 0) throw new EncodingError(`${name}: starts as UTF-16 but ends in half a character.`);
  // Node knows only little-endian UTF-16. `swap16` works in place, so it gets a copy.
  const swapIfBigEndian = (buffer: Buffer): Buffer => (isBigEndian ? Buffer.from(buffer).swap16() : buffer);
  const encode = (text: string): Buffer => swapIfBigEndian(Buffer.from(`\uFEFF${text}`, "utf16le"));
  const bomLength = 2;
  return { text: swapIfBigEndian(bytes).toString("utf16le", bomLength), encode, isUtf16: true };
}

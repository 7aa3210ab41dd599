const BASE64 = new TextEncoder().encode("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const [COMMA, SEMICOLON] = [0x2c, 0x3b];

/**
 * Encodes a source map's `mappings`, for one source, as they come. The libraries for this want an array per mapping,
 * which made the map cost more than parsing.
 */
export class MappingsWriter {
  #bytes = new Uint8Array(1024);
  #length = 0;
  #line = 0;
  #column = 0;
  #lineHasMapping = false;
  #sourceLine = 0;
  #sourceColumn = 0;

  constructor(private readonly lineStarts: number[]) {}

  /** Offsets in the generated code must ascend. Lines count from 0. */
  add(offset: number, sourceLine: number, sourceColumn: number): void {
    this.addUnmapped(offset);
    this.#number(0);
    this.#number(sourceLine - this.#sourceLine);
    this.#number(sourceColumn - this.#sourceColumn);
    this.#sourceLine = sourceLine;
    this.#sourceColumn = sourceColumn;
  }

  addUnmapped(offset: number): void {
    const { lineStarts } = this;
    for (; this.#line + 1 < lineStarts.length && offset >= lineStarts[this.#line + 1]!; this.#line++) {
      this.#byte(SEMICOLON);
      this.#column = 0;
      this.#lineHasMapping = false;
    }
    if (this.#lineHasMapping) this.#byte(COMMA);
    this.#lineHasMapping = true;
    const column = offset - lineStarts[this.#line]!;
    this.#number(column - this.#column);
    this.#column = column;
  }

  toString(): string {
    return new TextDecoder().decode(this.#bytes.subarray(0, this.#length));
  }

  /** A base-64 VLQ: the sign in the lowest bit, then five bits a digit, with a sixth that says more follow. */
  #number(value: number): void {
    let bits = value < 0 ? (-value << 1) | 1 : value << 1;
    for (; bits > 31; bits >>>= 5) this.#byte(BASE64[(bits & 31) | 32]!);
    this.#byte(BASE64[bits]!);
  }

  #byte(value: number): void {
    if (this.#length === this.#bytes.length) {
      const larger = new Uint8Array(this.#length * 2);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#bytes[this.#length++] = value;
  }
}

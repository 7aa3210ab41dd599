// Version 1 of a link is `#v=1&lang=<js|ts>&code=<base64url of the zlib-deflated UTF-8 source>`.
// Links must open for ever: a new format gets a new version, and this reader stays.
import type { Program } from "./program.ts";

/** A short link could otherwise inflate to gigabytes. */
const MAX_BYTES = 4 * 1024 * 1024;

/** The message is for the user. */
export class LinkError extends Error {}

async function pipe(input: BlobPart, transform: CompressionStream | DecompressionStream): Promise<Uint8Array> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > MAX_BYTES) controller.error(new RangeError("Too large."));
      else controller.enqueue(chunk);
    },
  });
  return new Uint8Array(
    await new Response(new Blob([input]).stream().pipeThrough(transform).pipeThrough(limit)).arrayBuffer(),
  );
}

export async function toFragment({ source, language }: Program): Promise<string> {
  const text = new Blob([source]);
  if (text.size > MAX_BYTES) throw new LinkError("This source is over 4 MB, too large for a link.");
  const bytes = await pipe(text, new CompressionStream("deflate"));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#v=1&lang=${language}&code=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

export async function fromFragment(fragment: string): Promise<Program> {
  const { v: version, lang: language, code } = Object.fromEntries(new URLSearchParams(fragment.slice(1)));
  if (Number(version) > 1) throw new LinkError(`This link is of version ${version}, and needs a newer playground.`);
  const damaged = new LinkError("This link is damaged, perhaps cut short when it was copied. It could not be opened.");
  if (version !== "1" || (language !== "js" && language !== "ts") || !code) throw damaged;
  try {
    const deflated = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (char) =>
      char.charCodeAt(0),
    );
    // zlib's checksum catches a changed character.
    const bytes = await pipe(deflated, new DecompressionStream("deflate"));
    return { source: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes), language };
  } catch {
    throw damaged;
  }
}

/** `break-if check` accepts this. Ejected, it passes tsc only if ejecting has heard tsc's objection to a first try. */
export const NEEDS_WORKAROUND = `declare function text(): { error?: string };
declare function count(): { error?: number };
export function size() {
  break if try.result.error !== undefined {
    try text();
    try count();
  } on break {
    return typeof try.result.error === "string" ? try.result.error.length : try.result.error.toFixed();
  }
}
`;

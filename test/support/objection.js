/** `break-if check` accepts this. Plainly ejected, it fails tsc, so `eject` must ask tsc and add a workaround. */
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

import type * as Codec from "@jridgewell/sourcemap-codec";
import type { Form } from "../analysis/forms.ts";
import { withBreakpoints } from "../maps/breakpoints.ts";

/** The part of @babel/generator's result that we use. */
export interface GeneratorResult {
  code: string;
  map: { mappings: string };
}

/**
 * Adds the mappings that make a breakpoint stop before a step or a check. A node has only one location, so Babel's
 * generator cannot write this second mapping itself.
 */
export function withBreakpointsInMap(
  { code, map }: GeneratorResult,
  forms: Form[],
  { decode, encode }: typeof Codec,
): GeneratorResult {
  const mappings = withBreakpoints(decode(map.mappings), forms, "final");
  return { code, map: { ...map, mappings: encode(mappings) } };
}

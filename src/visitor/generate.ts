import type * as Codec from "@jridgewell/sourcemap-codec";
import type { Form } from "../analysis/forms.ts";
import { withBreakpoints } from "../maps/breakpoints.ts";

/** The part of @babel/generator's result that we use. */
export interface GeneratorResult {
  code: string;
  map: { mappings: string };
}

/** A node has one place, so the second mapping that a breakpoint needs is added to what Babel has generated. */
export function withBreakpointsInMap(
  { code, map }: GeneratorResult,
  forms: Form[],
  { decode, encode }: typeof Codec,
): GeneratorResult {
  const mappings = withBreakpoints(decode(map.mappings), forms, "final");
  return { code, map: { ...map, mappings: encode(mappings) } };
}

import type * as Codec from "@jridgewell/sourcemap-codec";
import type { Form } from "../analysis/forms.ts";
import { withBreakpoints } from "../maps/breakpoints.ts";

export interface Generated {
  code: string;
  map: { mappings: string };
}

/** A node has one place, so the second mapping that a breakpoint needs is added to what Babel has generated. */
export function withBreakpointsInMap(
  { code, map }: Generated,
  forms: Form[],
  { decode, encode }: typeof Codec,
): Generated {
  return { code, map: { ...map, mappings: encode(withBreakpoints(decode(map.mappings), forms, "final")) } };
}

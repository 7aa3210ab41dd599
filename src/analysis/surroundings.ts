import { fieldsOf, type BreakIfStatement, type MarkedStatement, type Node } from "../syntax/nodes.ts";
import type { BreakIfForm, LoopForm, ResultForm, Slot } from "./forms.ts";
import { isJumpBoundary } from "./kinds.ts";
import type { Path } from "./paths.ts";
import { opensScope } from "./scope/declarations.ts";
import type { CopiedCode, Scope } from "./scope/shadowing.ts";

/** What surrounds a node. Only `depth`, `resultOwner` and `taken` reach into a function. */
export interface Surroundings {
  block?: { form: BreakIfForm; copied: CopiedCode; marks: Path<MarkedStatement>[] };
  /** The nearest condition or handler. A condition collects the `uses` of `try.result`, and a handler has a `name` for it. */
  resultOwner?: { block: BreakIfStatement; root: Node; uses?: Map<Node, ResultForm>; name?: () => string };
  /** By hint: how many variables the outermost block, and all in it, have taken. */
  taken?: Map<string, number>;
  loop?: { form: LoopForm; copied: CopiedCode };
  scope?: Scope;
  inSwitch: boolean;
  inTry: boolean;
  /** These two number the labels. */
  blockDepth: number;
  repeatDepth: number;
  depth: number;
}

export function atFunctionStart({ depth = 0, resultOwner, taken }: Partial<Surroundings>): Surroundings {
  return { inSwitch: false, inTry: false, blockDepth: 0, repeatDepth: 0, depth, resultOwner, taken };
}

export function inside(parent: Node, key: string, around: Surroundings): Surroundings {
  if (isJumpBoundary(parent, key)) return atFunctionStart(around);
  if (!around.block && !around.loop) return around;
  if (parent.type === "TryStatement") return { ...around, inTry: true };
  if (!opensScope(parent, key) && !(parent.type === "WithStatement" && key === "body")) return around;
  const inSwitch = around.inSwitch || parent.type === "SwitchStatement";
  // Spelt out, since this runs for every scope and a spread of so many shapes is slow.
  const { block, resultOwner, taken, loop, inTry, blockDepth, repeatDepth, depth } = around;
  const scope = { node: parent, key, outer: around.scope };
  return { block, resultOwner, taken, loop, scope, inSwitch, inTry, blockDepth, repeatDepth, depth };
}

export function slotOf({ parent, key, previous }: Path): Slot {
  const { node } = parent!;
  // A mark makes room for several statements, since its check must follow.
  if (node.type === "MarkedStatement") return { ...slotOf(parent!), inList: true };
  return { parent: node, inList: Array.isArray(fieldsOf(node)[key]), previous };
}

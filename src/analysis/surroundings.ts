import { fieldsOf, type BreakIfStatement, type MarkedStatement, type Node } from "../syntax/nodes.ts";
import type { BreakIfForm, LoopForm, ResultForm, Slot } from "./forms.ts";
import { isJumpBoundary } from "./kinds.ts";
import { opensScope } from "./scope/declarations.ts";
import type { CopiedCode, Scope } from "./scope/shadowing.ts";
import type { Trail } from "./form-paths.ts";

/** What surrounds a node. Only `depth`, `resultOwner` and `taken` reach into a function. */
export interface Surroundings {
  block?: { form: BreakIfForm; copied: CopiedCode; marks: Trail<MarkedStatement>[] };
  /** The nearest condition or handler. A condition collects its `uses` of `try.result`; a handler gives each a `name`. */
  resultOwner?: { block: BreakIfStatement; root: Node; uses?: Map<Node, ResultForm>; name?: () => string };
  /** How many variables of each hint have been named so far within the outermost block. */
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

/** Each field is there from the start, since V8 spreads an object quickly only if all have one shape. */
export function atFunctionStart({ depth = 0, resultOwner, taken }: Partial<Surroundings>): Surroundings {
  const [block, loop, scope] = [undefined, undefined, undefined];
  return {
    block,
    resultOwner,
    taken,
    loop,
    scope,
    inSwitch: false,
    inTry: false,
    blockDepth: 0,
    repeatDepth: 0,
    depth,
  };
}

export function inside(parent: Node, key: string, around: Surroundings): Surroundings {
  if (isJumpBoundary(parent, key)) return atFunctionStart(around);
  if (!around.block && !around.loop) return around;
  if (parent.type === "TryStatement") return { ...around, inTry: true };
  if (!opensScope(parent, key) && !(parent.type === "WithStatement" && key === "body")) return around;
  const inSwitch = around.inSwitch || parent.type === "SwitchStatement";
  return { ...around, scope: { node: parent, key, outer: around.scope }, inSwitch };
}

export function slotOf({ parent, key, previous }: Trail): Slot {
  const { node } = parent!;
  // A mark makes room for several statements, since its check must follow.
  if (node.type === "MarkedStatement") return { ...slotOf(parent!), inList: true };
  return { parent: node, inList: Array.isArray(fieldsOf(node)[key]), previous };
}

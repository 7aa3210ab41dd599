// The context that the walk hands down from a node to its children.
import { fieldsOf, type BreakIfStatement, type MarkedStatement, type Node } from "../syntax/nodes.ts";
import type { BreakIfForm, LoopForm, ResultForm, Slot } from "./forms.ts";
import { isJumpBoundary } from "./kinds.ts";
import { opensScope } from "./scope/declarations.ts";
import type { CopiedCode, Scope } from "./scope/shadowing.ts";
import type { FormPath } from "./form-paths.ts";

/** The block that a mark belongs to. */
export interface EnclosingBlock {
  form: BreakIfForm;
  /** The block's condition. */
  copied: CopiedCode;
  /** The marks that the walk has found in the block so far. */
  marks: FormPath<MarkedStatement>[];
}

/** The condition or the handler that a `try.result` belongs to. */
interface ResultOwner {
  block: BreakIfStatement;
  /** The node of the condition or the handler. */
  root: Node;
  /** Only for a condition: collects the uses of `try.result`. */
  uses?: Map<Node, ResultForm>;
  /** Only for a handler: returns the constant that `try.result` becomes. The first call creates it. */
  requestConstant?: () => string;
}

/** What surrounds a node. A nested function inherits only `depth`, `resultOwner` and `variableCounts`. */
export interface Surroundings {
  block?: EnclosingBlock;
  resultOwner?: ResultOwner;
  /** For each hint, such as "result", how many variables have been named so far within the outermost block. */
  variableCounts?: Map<string, number>;
  /** The innermost loop, and the parts of its head that a `continue>` copies. */
  loop?: { form: LoopForm; copied: CopiedCode };
  /** The innermost scope. Scopes are tracked only inside a block or a loop, where code may be copied. */
  scope?: Scope;
  /** Whether a `switch` lies between the innermost loop and the node. */
  inSwitch: boolean;
  /** Whether JavaScript's own `try` statement lies between the innermost loop and the node. */
  inTry: boolean;
  /** The number of blocks around the node in its function. It numbers the labels: `_breakIf`, `_breakIf2`. */
  blockDepth: number;
  /** The number of `repeat` chains around the node in its function. It numbers their labels likewise. */
  repeatDepth: number;
  /** The number of blocks and `repeat` chains around the node in the whole file, for the limit on nesting. */
  depth: number;
}

/** Returns the surroundings at the start of a function, given those outside it. Pass `{}` for the program. */
export function atFunctionStart({ depth = 0, resultOwner, variableCounts }: Partial<Surroundings>): Surroundings {
  // Every field is listed, since V8 spreads objects quickly only if they all have the same shape.
  return {
    block: undefined,
    resultOwner,
    variableCounts,
    loop: undefined,
    scope: undefined,
    inSwitch: false,
    inTry: false,
    blockDepth: 0,
    repeatDepth: 0,
    depth,
  };
}

/** Returns the surroundings of the child at `key`, given those of its parent. */
export function surroundingsOfChild(parent: Node, key: string, outer: Surroundings): Surroundings {
  if (isJumpBoundary(parent, key)) return atFunctionStart(outer);
  if (!outer.block && !outer.loop) return outer;
  if (parent.type === "TryStatement") return { ...outer, inTry: true };

  const entersScope = opensScope(parent, key) || (parent.type === "WithStatement" && key === "body");
  if (!entersScope) return outer;
  const inSwitch = outer.inSwitch || parent.type === "SwitchStatement";
  return { ...outer, scope: { node: parent, key, outer: outer.scope }, inSwitch };
}

/** Tells where a statement stands, so that an emitter knows whether it can put more statements beside it. */
export function slotOf({ parent, key, previous }: FormPath): Slot {
  const parentNode = parent!.node;
  // The body of a mark needs no braces of its own: the mark makes room for several statements, since its check follows.
  if (parentNode.type === "MarkedStatement") return { ...slotOf(parent!), inList: true };
  return { parent: parentNode, inList: Array.isArray(fieldsOf(parentNode)[key]), previous };
}

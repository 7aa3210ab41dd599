import type { Loop, SwitchStatement } from "@babel/types";
import { forEachChild, someNode, statementsOf, type Node } from "../../syntax/nodes.ts";
import { isIteratingLoop, isJumpBoundary, isLoop, jumpKeyword, testOf } from "../kinds.ts";

/** Whether control may reach the end of a statement. It errs towards yes. */
export function mayComplete(node: Node): boolean {
  switch (node.type) {
    case "BlockStatement":
      return statementsOf(node).every(mayComplete);
    case "IfStatement":
      return !node.alternate || mayComplete(node.consequent) || mayComplete(node.alternate);
    case "RepeatStatement":
      return (
        !node.alternate ||
        mayComplete(node.alternate) ||
        [node.consequent, ...node.repeats.map(({ body }) => body)].every(mayComplete)
      );
    case "BreakIfStatement":
      return !node.handler || mayComplete(node.handler.body) || mayComplete(node.body);
    case "TryStatement": {
      const passesFinalizer = !node.finalizer || mayComplete(node.finalizer);
      return passesFinalizer && (mayComplete(node.block) || (!!node.handler && mayComplete(node.handler.body)));
    }
    case "LabeledStatement":
      return holdsBreak(node.body, node.label.name) || mayComplete(node.body);
    case "MarkedStatement":
    case "WithStatement":
      return mayComplete(node.body);
    case "SwitchStatement":
      return switchMayComplete(node);
    default:
      return isLoop(node) ? loopMayComplete(node) : jumpKeyword(node) === undefined;
  }
}

function switchMayComplete({ cases }: SwitchStatement): boolean {
  if (cases.every(({ test }) => test) || cases.some((one) => holdsBreak(one))) return true;
  return cases.at(-1)!.consequent.every(mayComplete);
}

function loopMayComplete(loop: Loop): boolean {
  if (isIteratingLoop(loop) || holdsBreak(loop.body)) return true;
  if (!testOf(loop)) return false;
  return (
    loop.type !== "DoWhileStatement" ||
    mayComplete(loop.body) ||
    someNode(loop.body, ({ type }) => type.startsWith("Continue"))
  );
}

/** Without a label, only a `break` that no inner loop or `switch` takes counts. */
function holdsBreak(node: Node, label?: string): boolean {
  if (node.type === "BreakStatement") return node.label?.name === label;
  if (label === undefined && (isLoop(node) || node.type === "SwitchStatement")) return false;
  return someChild(node, (child) => holdsBreak(child, label));
}

function someChild(node: Node, test: (child: Node) => boolean): boolean {
  let found = false;
  forEachChild(node, (child, key) => void (found ||= !isJumpBoundary(node, key) && test(child)));
  return found;
}

import type { Loop } from "@babel/types";
import { forEachChild, someNode, statementsOf, type Node } from "../../syntax/nodes.ts";
import type { Analysis } from "../analyze.ts";
import { isIteratingLoop, isJumpBoundary, jumpKeyword, testOf } from "../kinds.ts";
import { afterAssignments, afterStatement, afterTest, join, type Facts } from "./facts.ts";

/** Nothing stands for a place that cannot be reached. */
type Flow = Facts | undefined;

/**
 * Follows the control flow of a file. Gives, by the site of a test that we repeat, the references in it that TypeScript
 * has already narrowed away from what they are compared with. A site is a checked statement, a `repeat` clause, a
 * `continue>`, or a `do` loop for its own test.
 */
export function settledReferences(source: string, program: Node, { forms, affected }: Analysis): Map<Node, Node[]> {
  const settled = new Map<Node, Node[]>();
  const checks = new Map<Node, Node>();
  const loops = new Map<Node, Loop>();
  for (const form of forms) {
    if (form.kind === "breakIf") for (const statement of form.checkedStatements) checks.set(statement, form.node.test);
    if (form.kind === "loop") for (const { node } of form.sites) loops.set(node, form.node);
  }

  function tested(flow: Flow, test: Node, outcome: boolean, site?: Node): Flow {
    const note = (reference: Node): unknown => settled.set(site!, [...(settled.get(site!) ?? []), reference]);
    return flow && afterTest(source, flow, test, outcome, site && note);
  }
  /** What holds anywhere in a statement and after it, whichever way its jumps go. */
  const throughout = (flow: Flow, node: Node): Flow => flow && afterAssignments(source, flow, node);

  function through(flow: Flow, node: Node): Flow {
    const after = throughStatement(flow, node);
    const test = checks.get(node);
    return test ? tested(after, test, false, node) : after;
  }

  function throughStatement(flow: Flow, node: Node): Flow {
    switch (node.type) {
      case "BlockStatement":
        return statementsOf(node).reduce(through, flow);
      case "SwitchCase":
        return node.consequent.reduce(through, flow);
      case "MarkedStatement":
        return through(flow, node.body);
      case "IfStatement": {
        visitFunctionsIn(node.test);
        const otherwise = tested(flow, node.test, false);
        return join(
          through(tested(flow, node.test, true), node.consequent),
          node.alternate ? through(otherwise, node.alternate) : otherwise,
        );
      }
      case "RepeatStatement": {
        let failed = tested(flow, node.test, false);
        let going = through(tested(flow, node.test, true), node.consequent);
        for (const clause of node.repeats) {
          failed = join(failed, tested(going, node.test, false));
          going = through(tested(going, node.test, true, clause), clause.body);
        }
        return join(going, node.alternate ? through(failed, node.alternate) : failed);
      }
      case "BreakIfStatement": {
        const end = through(flow, node.body);
        const failed = tested(throughout(flow, node.body), node.test, true);
        return join(end, node.handler ? through(failed, node.handler.body) : failed);
      }
      case "ContinueHereStatement":
        return throughContinue(flow, node, loops.get(node));
      case "DoWhileStatement": {
        const end = through(throughout(flow, node), node.body);
        tested(
          someNode(node.body, ({ type }) => type === "ContinueStatement") ? throughout(flow, node) : end,
          node.test,
          true,
          node,
        );
        return throughout(flow, node);
      }
      case "ForStatement":
      case "WhileStatement": {
        const start = throughout(flow, node);
        forEachChild(node, (child, key) => key !== "body" && visitFunctionsIn(child));
        through(node.test ? tested(start, node.test, true) : start, node.body);
        return start;
      }
      case "TryStatement": {
        const anywhere = throughout(flow, node);
        const end = join(through(flow, node.block), node.handler ? through(anywhere, node.handler.body) : undefined);
        if (node.finalizer) through(anywhere, node.finalizer);
        return node.finalizer ? throughout(end, node.finalizer) : end;
      }
      case "ForInStatement":
      case "ForOfStatement":
      case "LabeledStatement":
      case "SwitchStatement":
      case "WithStatement": {
        const anywhere = throughout(flow, node);
        const start = node.type === "LabeledStatement" ? flow : anywhere;
        forEachChild(node, (child, key) =>
          key === "body" || key === "cases" ? through(start, child) : visitFunctionsIn(child),
        );
        return anywhere;
      }
      default:
        visitFunctionsIn(node);
        return flow && !jumpKeyword(node) ? afterStatement(source, flow, node) : undefined;
    }
  }

  function throughContinue(flow: Flow, site: Node, loop: Loop | undefined): Flow {
    if (!loop) return flow;
    if (isIteratingLoop(loop))
      return flow && afterAssignments(source, flow, loop.left, loop.left.type !== "VariableDeclaration");
    const updated = loop.type === "ForStatement" && loop.update ? throughout(flow, loop.update) : flow;
    const test = testOf(loop);
    return test ? tested(updated, test, true, site) : updated;
  }

  function visitFunctionsIn(node: Node): void {
    if (!affected.has(node)) return;
    if (/^(Program|StaticBlock|TSModuleBlock)$/.test(node.type))
      (node as { body: Node[] }).body.reduce<Flow>(through, []);
    else forEachChild(node, (child, key) => (isJumpBoundary(node, key) ? through([], child) : visitFunctionsIn(child)));
  }

  visitFunctionsIn(program);
  return settled;
}

import type * as t from "@babel/types";
import type { Analysis } from "../analysis/analyze.ts";
import { isIteratingLoop, withoutLabels } from "../analysis/kinds.ts";
import type { Trail } from "../analysis/form-paths.ts";
import { fieldsOf, type Node } from "../syntax/nodes.ts";
import { lowerBreakIf } from "./break-if.ts";
import { block } from "./build.ts";
import { inheritComments } from "./comments.ts";
import type { TreeContext } from "./context.ts";
import { lowerContinueHere, lowerLoop } from "./continue-here.ts";
import { lowerMark } from "./mark.ts";
import { lowerRepeat } from "./repeat.ts";
import { lowerResult } from "./result.ts";

/** Rewrites the forms of a program into standard nodes, in place and from the inside out. */
export function lowerProgram({ forms, trail: program }: Analysis, context: TreeContext): void {
  const movedLabels = new Set<Node>();
  for (const form of forms) {
    if (form.kind === "result") lowerResult(form);
    if (form.kind === "loop" && isIteratingLoop(form.node)) for (const label of form.labels) movedLabels.add(label);
  }

  function visit(trail: Trail): Node[] {
    const { node } = trail;
    const isMark = withoutLabels(node).type === "MarkedStatement";
    const replacement = replace(trail);
    if (replacement[0] !== node || isMark) inheritComments(context, node, replacement, isMark);
    return replacement;
  }

  /** What the one statement in a mark or under a label becomes. */
  const bodyOf = ({ onward }: Trail, body: Node): t.Statement[] =>
    (onward![0] ? visit(onward![0]) : [body]) as t.Statement[];

  function replace(trail: Trail): Node[] {
    const { node, form } = trail;
    if (form?.kind === "mark") return lowerMark(context, form, bodyOf(trail, form.node.body));
    if (node.type === "LabeledStatement") return replaceLabeled(node, bodyOf(trail, node.body));

    visitChildren(trail);
    switch (form?.kind) {
      case "breakIf":
        return lowerBreakIf(context, form);
      case "repeat":
        return lowerRepeat(context, form);
      case "loop":
        return lowerLoop(context, form);
      case "continueHere":
        return lowerContinueHere(context, form);
      case "result":
      case undefined:
        return [node];
    }
  }

  /** A label stays on the statement itself, so the checks of a mark come after both. */
  function replaceLabeled(node: t.LabeledStatement, statements: t.Statement[]): Node[] {
    if (movedLabels.has(node)) return statements;
    node.body = statements[0]!;
    return [node, ...statements.slice(1)];
  }

  function visitChildren({ node, onward = [] }: Trail): void {
    const fields = fieldsOf(node);
    for (let index = 0; index < onward.length;) {
      const { key, node: child } = onward[index]!;
      const value = fields[key];
      if (Array.isArray(value)) {
        // The old list stays in place meanwhile, since `names` searches the whole program when first asked.
        const list: unknown[] = [];
        for (const item of value) {
          if (item === onward[index]?.node) list.push(...visit(onward[index++]!));
          else list.push(item);
        }
        fields[key] = list;
      } else {
        const nodes = visit(onward[index++]!);
        fields[key] = nodes.length === 1 ? nodes[0] : block(context, nodes as t.Statement[], child);
      }
    }
  }

  visitChildren(program);
}

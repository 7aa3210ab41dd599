import type * as t from "@babel/types";
import type { Analysis } from "../analysis/analyze.ts";
import type { Form } from "../analysis/forms.ts";
import { isIteratingLoop, withoutLabels } from "../analysis/kinds.ts";
import { fieldsOf, isChildKey, type Node } from "../syntax/nodes.ts";
import { lowerBreakIf } from "./break-if.ts";
import { block } from "./build.ts";
import { inheritComments } from "./comments.ts";
import type { TreeContext } from "./context.ts";
import { lowerContinueHere, lowerLoop } from "./continue-here.ts";
import { lowerMark } from "./mark.ts";
import { lowerRepeat } from "./repeat.ts";
import { lowerResult } from "./result.ts";

/** Rewrites the forms of a program into standard nodes, in place and from the inside out. */
export function lowerProgram(program: t.Program, { forms, affected }: Analysis, context: TreeContext): void {
  const formOf = new Map<Node, Form>();
  const movedLabels = new Set<Node>();
  for (const form of forms) {
    formOf.set(form.node, form);
    if (form.kind === "loop" && isIteratingLoop(form.node)) for (const label of form.labels) movedLabels.add(label);
  }

  function visit(node: Node): Node[] {
    if (!affected.has(node)) return [node];
    const isMark = withoutLabels(node).type === "MarkedStatement";
    const replacement = replace(node);
    if (replacement[0] !== node || isMark) inheritComments(context, node, replacement, isMark);
    return replacement;
  }

  function replace(node: Node): Node[] {
    const form = formOf.get(node);
    if (form?.kind === "mark") return lowerMark(context, form, visit(form.node.body) as t.Statement[]);
    if (node.type === "LabeledStatement") return replaceLabeled(node);

    visitChildren(node);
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
  function replaceLabeled(node: t.LabeledStatement): Node[] {
    const statements = visit(node.body) as t.Statement[];
    if (movedLabels.has(node)) return statements;
    node.body = statements[0]!;
    return [node, ...statements.slice(1)];
  }

  function visitChildren(node: Node): void {
    const fields = fieldsOf(node);
    for (const key of Object.keys(fields)) {
      if (!isChildKey(key)) continue;
      const value = fields[key];
      if (typeof value !== "object") continue;
      if (Array.isArray(value)) {
        // The old list stays in place meanwhile, since `names` searches the whole program when first asked.
        let list: Node[] | undefined;
        for (let index = 0; index < value.length; index++) {
          const item = value[index] as Node;
          if (!affected.has(item)) list?.push(item);
          else for (const node of visit(item)) (list ??= value.slice(0, index) as Node[]).push(node);
        }
        if (list) fields[key] = list;
      } else if (affected.has(value as Node)) {
        const nodes = visit(value as Node);
        fields[key] = nodes.length === 1 ? nodes[0] : block(context, nodes as t.Statement[], value as Node);
      }
    }
  }

  for (const form of forms) if (form.kind === "result") lowerResult(form);
  visitChildren(program);
}

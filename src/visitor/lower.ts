import type * as t from "@babel/types";
import type { Analysis } from "../analysis/analyze.ts";
import { isIteratingLoop, type Form } from "../analysis/forms.ts";
import { fieldsOf, isChildKey, type Node } from "../syntax/nodes.ts";
import { lowerBreakIf, lowerMark } from "./break-if.ts";
import { inheritComments } from "./comments.ts";
import { lowerContinueHere, lowerLoop } from "./continue-here.ts";
import type { Host } from "./host.ts";
import { lowerRepeat } from "./repeat.ts";

/** Rewrites the forms of a program into standard nodes, in place and from the inside out. */
export function lowerProgram(program: t.Program, { forms, affected }: Analysis, host: Host): void {
  const formOf = new Map<Node, Form>(forms.map((form) => [form.node, form]));
  const movedLabels = new Set<Node>(
    forms.flatMap((form) => (form.kind === "loop" && isIteratingLoop(form.node) ? form.labels : [])),
  );

  function visit(node: Node): Node[] {
    if (!affected.has(node)) return [node];
    const replacement = replace(node);
    inheritComments(host, node, replacement);
    return replacement;
  }

  function replace(node: Node): Node[] {
    const form = formOf.get(node);
    if (form?.kind === "mark") return lowerMark(host, form, visit(form.node.body) as t.Statement[]);
    if (node.type === "LabeledStatement") return replaceLabeled(node);

    visitChildren(node);
    switch (form?.kind) {
      case "breakIf":
        return lowerBreakIf(host, form);
      case "repeat":
        return lowerRepeat(host, form);
      case "loop":
        return lowerLoop(host, form);
      case "continueHere":
        return lowerContinueHere(host, form);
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
      const value = fields[key];
      if (typeof value !== "object" || !isChildKey(key)) continue;
      if (Array.isArray(value)) {
        // The old list stays in place meanwhile, since `names` searches the whole program when first asked.
        const list: Node[] = [];
        for (const item of value as Node[]) {
          if (affected.has(item)) list.push(...visit(item));
          else list.push(item);
        }
        fields[key] = list;
      } else if (affected.has(value as Node)) {
        const nodes = visit(value as Node);
        fields[key] = nodes.length === 1 ? nodes[0] : host.t.blockStatement(nodes as t.Statement[]);
      }
    }
  }

  visitChildren(program);
}

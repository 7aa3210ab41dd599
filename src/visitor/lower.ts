// Visits the forms of a program, innermost first, and puts what each becomes into the tree. Where one statement becomes
// several and there is room for only one, as in this `if`, it adds braces.
//
//   break if stop {
//     if (ready) try load();
//   }
//
// becomes
//
//   _breakIf: {
//     if (ready) {
//       load();
//       if (stop) break _breakIf;
//     }
//   }
import type * as t from "@babel/types";
import type { Analysis } from "../analysis/analyze.ts";
import type { FormPath } from "../analysis/form-paths.ts";
import { isIteratingLoop, withoutLabels } from "../analysis/kinds.ts";
import { fieldsOf, type Node } from "../syntax/nodes.ts";
import { lowerBreakIf } from "./break-if.ts";
import { blockStatement } from "./build.ts";
import { inheritComments, inheritCommentsOfMark } from "./comments.ts";
import type { TreeContext } from "./context.ts";
import { lowerContinueHere, lowerLoop } from "./continue-here.ts";
import { lowerMark } from "./mark.ts";
import { lowerRepeat } from "./repeat.ts";
import { lowerResult } from "./result.ts";

/** Rewrites the forms into standard nodes, in place. It visits only the nodes that are or contain a form. */
export function lowerProgram({ forms, programPath }: Analysis, context: TreeContext): void {
  // `lowerLoop` writes the labels of an iterating loop anew, inside the template. So the originals must go.
  const movedLabels = new Set<Node>();
  for (const form of forms) {
    if (form.kind === "result") lowerResult(form);
    if (form.kind === "loop" && isIteratingLoop(form.node)) {
      for (const label of form.labels) movedLabels.add(label);
    }
  }

  /** Returns the nodes that replace the node at `path`, with its comments on them. */
  function visit(path: FormPath): Node[] {
    const { node } = path;
    // This must be asked first, because lowering replaces the statement under a label.
    const isMark = withoutLabels(node).type === "MarkedStatement";
    const replacement = lowerNode(path);
    if (isMark) inheritCommentsOfMark(context, node, replacement);
    else inheritComments(node, replacement);
    return replacement;
  }

  /** Lowers the single statement in a mark or under a label. It has no path of its own unless it holds a form. */
  function lowerBody(parentPath: FormPath, body: Node): t.Statement[] {
    const bodyPath = parentPath.childrenWithForms![0];
    return (bodyPath ? visit(bodyPath) : [body]) as t.Statement[];
  }

  function lowerNode(path: FormPath): Node[] {
    const { node, form } = path;
    // These two take their body as a list of statements, where `visitChildren` would wrap it in braces.
    if (form?.kind === "mark") return lowerMark(context, form, lowerBody(path, form.node.body));
    if (node.type === "LabeledStatement") return replaceLabeled(node, lowerBody(path, node.body));

    visitChildren(path);
    switch (form?.kind) {
      case "breakIf":
        return lowerBreakIf(context, form);
      case "repeat":
        return lowerRepeat(context, form);
      case "loop":
        return lowerLoop(context, form);
      case "continueHere":
        return lowerContinueHere(context, form);
      // Each `try.result` has been replaced already.
      case "result":
      case undefined:
        return [node];
    }
  }

  /**
   * The label stays on the first statement alone: `outer: try for (…) {}` becomes `outer: for (…) {} if (…) break …`.
   */
  function replaceLabeled(node: t.LabeledStatement, statements: t.Statement[]): Node[] {
    if (movedLabels.has(node)) return statements;
    node.body = statements[0]!;
    return [node, ...statements.slice(1)];
  }

  /**
   * Replaces each child that is or holds a form. The analysis walks a list from first to last, so the paths of its
   * items are adjacent and in the list's order. One pass over the list therefore meets them all.
   */
  function visitChildren(path: FormPath): void {
    const childPaths = path.childrenWithForms ?? [];
    const fields = fieldsOf(path.node);
    let index = 0;
    while (index < childPaths.length) {
      const { key, node: child } = childPaths[index]!;
      const value = fields[key];
      if (!Array.isArray(value)) {
        const nodes = visit(childPaths[index]!);
        index++;
        fields[key] = nodes.length === 1 ? nodes[0] : blockStatement(context, nodes as t.Statement[], child);
        continue;
      }

      // The old list stays in the tree until the new one is complete, since `names.mayShadow` may search the program.
      const newList: unknown[] = [];
      for (const item of value) {
        if (item === childPaths[index]?.node) {
          newList.push(...visit(childPaths[index]!));
          index++;
        } else {
          newList.push(item);
        }
      }
      fields[key] = newList;
    }
  }

  visitChildren(programPath);
}

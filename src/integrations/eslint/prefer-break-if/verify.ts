import { shapeOf, type Node, type Reading } from "../../../text/tree.ts";
import { exitOf } from "./guards.ts";
import type { Conversion } from "./write.ts";

const isEmpty = ({ type }: Node): boolean => type === "EmptyStatement";
const markOf = (body: Node): Node => ({ type: "MarkedStatement", body }) as Node;

/** Whether the new text, which stands at `start` in `outcome`, was read as the block that it is meant to be. */
export function readsAsMeant({ series, extent, marked, text }: Conversion, outcome: Reading, start: number): boolean {
  const { statements, guards } = series;
  const form = outcome.analysis.forms.find(({ kind, node }) => kind === "breakIf" && node.start === start);
  if (form?.kind !== "breakIf" || form.node.end !== start + text.length) return false;

  const removed = new Set<Node>(guards.map(({ node }) => node));
  const body = statements.slice(extent.first, extent.last + 1).flatMap((node, index, all) => {
    if (removed.has(node)) return marked.has(all[index - 1]!) ? [] : markOf({ type: "EmptyStatement" });
    return marked.has(node) ? markOf(node) : node;
  });
  const { node, results } = guards[0];
  const isSame = (found: Node[], meant: Node[]): boolean =>
    shapeOf(found.filter((one) => !isEmpty(one))) ===
    shapeOf(
      meant.filter((one) => !isEmpty(one)),
      results,
    );
  return (
    form.checkedStatements.length === guards.length &&
    isSame([form.node.test, ...form.node.body.body], [node.test, ...body]) &&
    isSame(form.node.handler?.body.body ?? [], extent.hasHandler ? exitOf(node) : [])
  );
}

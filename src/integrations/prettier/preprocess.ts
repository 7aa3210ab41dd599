// Import sorters parse and rewrite the text before Prettier does. They get it masked, so that they see every name that
// a form uses, and each outermost form is tagged so that its source can be put back afterwards.
import { spanOf, type Form, type Reading } from "../../text/tree.ts";
import { andThen, type MaybeLater } from "../shared/maybe-promise.ts";
import { mask } from "./mask.ts";

function outermost(forms: Form[]): Form[] {
  let end = 0;
  return forms
    .filter(({ kind }) => kind !== "loop")
    .sort((a, b) => spanOf(a.node).start - spanOf(b.node).start)
    .filter(({ node }) => {
      if (spanOf(node).start < end) return false;
      end = spanOf(node).end;
      return true;
    });
}

/** Gives the source as it is if `preprocess` rewrites a form, since that change could not be carried over. */
export function preprocessAroundForms(
  reading: Reading,
  preprocess: (text: string) => MaybeLater<string>,
): MaybeLater<string> {
  const { source } = reading;
  const forms = outermost(reading.analysis.forms);
  // A stray `try.result` is no statement, and cannot be put in a block.
  if (forms.some(({ kind }) => kind === "result")) return source.text;

  let tag = "breakIf_";
  while (source.text.includes(tag)) tag += "_";
  const { code } = mask(reading, (edits) =>
    forms.forEach(({ node }, index) => {
      const span = spanOf(node);
      edits.replace(span.start, span.start, span, [`{${tag}${index};`]);
      edits.append(span.end, span, [`;${tag}${index}}`]);
    }),
  );
  const tagged = new RegExp(String.raw`\{${tag}(\d+);[^]*?;${tag}\1\}`, "g");
  const formsIn = (text: string): string => (text.match(tagged) ?? []).sort().join();

  return andThen(preprocess(code), (result) =>
    result !== code && formsIn(result) === formsIn(code)
      ? result.replace(tagged, (_masked, index: string) => source.slice(forms[Number(index)]!.node))
      : source.text,
  );
}

// Import sorters parse and rewrite the text before Prettier does. They get it masked, so that they see every name that
// a form uses, and each outermost form is tagged so that its source can be put back afterwards.
import { spanOf, type Form, type AnalyzedFile } from "../../text/tree.ts";
import { andThen, type MaybePromise } from "../shared/maybe-promise.ts";
import { mask } from "./mask.ts";

/** Returns the forms that are in no other form, in source order. The loop of a `continue>` does not count. */
function outermostForms(forms: Form[]): Form[] {
  const candidates = forms.filter(({ kind }) => kind !== "loop");
  candidates.sort((a, b) => spanOf(a.node).start - spanOf(b.node).start);
  const outermost: Form[] = [];
  let previousEnd = 0;
  for (const form of candidates) {
    const { start, end } = spanOf(form.node);
    if (start < previousEnd) continue;
    outermost.push(form);
    previousEnd = end;
  }
  return outermost;
}

/**
 * Runs another plugin's `preprocess` on the code around the forms. Returns the source unchanged if `preprocess`
 * rewrites a form, since a change to a mask cannot be carried over to the source.
 */
export function preprocessAroundForms(
  analyzed: AnalyzedFile,
  preprocess: (text: string) => MaybePromise<string>,
): MaybePromise<string> {
  const { source } = analyzed;
  const forms = outermostForms(analyzed.analysis.forms);
  // A stray `try.result` is no statement, and cannot be put in a block.
  if (forms.some(({ kind }) => kind === "result")) return source.text;

  let tag = "breakIf_";
  while (source.text.includes(tag)) tag += "_";
  const { code } = mask(analyzed, (edits) =>
    forms.forEach(({ node }, index) => {
      const span = spanOf(node);
      edits.replace(span.start, span.start, span, [`{${tag}${index};`]);
      edits.append(span.end, span, [`;${tag}${index}}`]);
    }),
  );
  // Matches `{breakIf_0;while (stop) { … };breakIf_0}`, and captures the index.
  const taggedForm = new RegExp(String.raw`\{${tag}(\d+);[^]*?;${tag}\1\}`, "g");
  const serializeForms = (text: string): string => (text.match(taggedForm) ?? []).sort().join();

  return andThen(preprocess(code), (result) => {
    if (result === code || serializeForms(result) !== serializeForms(code)) return source.text;
    return result.replace(taggedForm, (_masked, index: string) => source.slice(forms[Number(index)]!.node));
  });
}

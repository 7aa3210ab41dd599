// CodeMirror's JavaScript and TypeScript, taught to colour and indent code that has the forms.
import { javascriptLanguage, typescriptLanguage } from "@codemirror/lang-javascript";
import type { LRLanguage } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
import type { Language } from "../program.ts";
import { disguised } from "./disguise.ts";
import { blockIndentation, reindentOnInput } from "./indentation.ts";

type ParseWrapper = NonNullable<Parameters<LRLanguage["configure"]>[0]["wrap"]>;
type Fragment = Parameters<ParseWrapper>[2][number];

export type Grammars = Record<Language, Extension>;

export const standardGrammars = { js: javascriptLanguage, ts: typescriptLanguage };
export const grammarsWithForms: Grammars = { js: withForms("js"), ts: withForms("ts") };

/** The disguise that each tree was parsed from. */
const parsedTexts = new WeakMap<Fragment["tree"], string>();

function withForms(language: Language): Extension {
  const indenting = standardGrammars[language].configure({ props: [blockIndentation] });

  let latest = { source: "", text: "" };
  function disguiseOf(source: string): string {
    if (source !== latest.source) latest = { source, text: disguised({ source, language }) };
    return latest.text;
  }

  // CodeMirror gives the parse after an edit only 20 ms, which making the disguise of a long program would use up.
  const disguiseAhead = EditorState.transactionExtender.of(({ docChanged, newDoc }) => {
    if (docChanged) disguiseOf(newDoc.toString());
    return null;
  });

  const parseDisguise: ParseWrapper = (_parseOfSource, input, fragments, ranges) => {
    const text = disguiseOf(input.read(0, input.length));
    const reusable = fragments.filter((fragment) => isUnchanged(fragment, text));
    const parse = indenting.parser.startParse(text, reusable, ranges);
    const advance = parse.advance.bind(parse);
    parse.advance = () => {
      const tree = advance();
      if (tree) parsedTexts.set(tree, text);
      return tree;
    };
    return parse;
  };

  return [indenting.configure({ wrap: parseDisguise }), disguiseAhead, reindentOnInput];
}

/** An edit can change the disguise far from itself, as when it makes a label into a `step:`. */
function isUnchanged({ tree, from, to, offset }: Fragment, text: string): boolean {
  return parsedTexts.get(tree)?.slice(from + offset, to + offset) === text.slice(from, to);
}

// Disguises the forms as standard code, for a formatter that takes only text, as Biome and oxfmt do. Each form gets a
// placeholder: a name in rare letters, by which restore.ts finds it again. A placeholder makes its disguise as wide as
// the form, so lines wrap where they should.
//
// A block becomes a labeled `if`, and a mark becomes a label. No label may stand before `const`, so that becomes `var`.
//
//   break if try.result.error {
//     try const user = load();
//     try save(user);
//   } on break {
//     report();
//   }
//
// becomes
//
//   ᐁᐁ: if (ᐁᐂ________.error) {
//     ᐁᐃ__: var user = load();
//     ᐁᐄ: save(user);
//   } else {
//     report();
//   }
//
// A step becomes a labeled block. A block without a handler gets an empty `else`, so that it cannot take the user's.
//
//   break if stop {
//     step: load();
//   }
//
// becomes
//
//   ᐁᐁ: if (stop) {
//     ᐁᐂ: { load();
//   }
//   } else {}
//
// `repeat` becomes an `else if`, and `continue>` a name.
//
//   while (more()) if (ok) { continue>; } repeat { save(); }
//
// becomes
//
//   while (more()) if (ok) { ᐁᐂ_______ ; } else if (ᐁᐁ) { save(); }
import type { BreakIfForm, Form } from "../../analysis/forms.ts";
import { pathsIn, rootPath } from "../../analysis/paths.ts";
import { keywordSpan, nodePredicate, spanOf, type Node } from "../../syntax/nodes.ts";
import { Edits } from "../edits/edits.ts";
import { commentsOnly } from "../edits/trivia.ts";
import { rewrite } from "../mapping/rewrite.ts";
import type { AnalyzedFile } from "../reading/analyze-file.ts";
import {
  emptyStatementsToKeep,
  maskBrackets,
  maskContinueHere,
  replaceKeepingComments,
  type MaskContext,
} from "./masking.ts";

/** What a placeholder stands for. `keywords` is the text to restore, such as `try const` or `outer: try`. */
export type Placeholder =
  | { kind: "block"; hasHandler: boolean }
  | { kind: "step" | "repeat" | "emptyStatement" }
  /** `try.result` or `continue>`. */
  | { kind: "name"; keywords: string }
  /** The placeholder is a label, and `labelCount` labels of the user's follow it. */
  | { kind: "markedStatement"; keywords: string; labelCount: number }
  /** The placeholder labels a `var`. */
  | { kind: "markedVariable"; keywords: string }
  /** The placeholder is a statement of its own, since a declaration such as `class` cannot have a label. */
  | { kind: "markedDeclaration"; keywords: string };

export interface Disguise {
  text: string;
  /** The keys are the names in `text`. */
  placeholders: Record<string, Placeholder>;
}

interface DisguiseContext extends MaskContext {
  /** Records a placeholder, and returns its name, which is `width` columns wide. */
  add: (placeholder: Placeholder, width?: number) => string;
}

/** These are Canadian syllabics. They take one column, and have no case, which could change how a chain of calls wraps. */
const FIRST_LETTER = 0x1401;
const LETTER_COUNT = 600;
/** Two letters and ": " are as wide as "try ". */
const SHORTEST_NAME = 2;

const isPrefix = nodePredicate("LabeledStatement", "MarkedStatement");
const cannotHaveLabel = nodePredicate(
  "ClassDeclaration",
  "FunctionDeclaration",
  "TSDeclareFunction",
  "TSEnumDeclaration",
  "TSInterfaceDeclaration",
  "TSModuleDeclaration",
  "TSTypeAliasDeclaration",
  "VariableDeclaration",
);

function* namesMissingFrom(text: string): Generator<string, never> {
  for (let count = 0; ; count++) {
    const first = FIRST_LETTER + Math.floor(count / LETTER_COUNT);
    const name = String.fromCharCode(first, FIRST_LETTER + (count % LETTER_COUNT));
    if (!text.includes(name)) yield name;
  }
}

export function disguise({ source, analysis }: AnalyzedFile): Disguise {
  const placeholders: Disguise["placeholders"] = {};
  const names = namesMissingFrom(source.text);
  function add(placeholder: Placeholder, width = SHORTEST_NAME): string {
    const name = names.next().value.padEnd(width, "_");
    placeholders[name] = placeholder;
    return name;
  }

  const context = { source, edits: new Edits(), add };
  const prefixesByMark = indexPrefixes(source.file.program);
  for (const form of analysis.forms) {
    context.edits.nextForm();
    const prefixes = prefixesByMark.get(form.node);
    if (prefixes) disguiseMarks(context, prefixes);
    else disguiseForm(context, form);
  }
  return { text: rewrite(source, context.edits).code, placeholders };
}

type Prefix = Extract<Node, { type: "LabeledStatement" | "MarkedStatement" }>;

/** Finds each run of labels and marks before one statement, as in `outer: try for`. Its first mark is the key. */
function indexPrefixes(program: Node): Map<Node, Prefix[]> {
  const prefixesByMark = new Map<Node, Prefix[]>();
  for (const { node, parent } of pathsIn(rootPath(program))) {
    if (!isPrefix(node) || isPrefix(parent!.node)) continue;
    const prefixes: Prefix[] = [];
    for (let inner: Node = node; isPrefix(inner); inner = inner.body) prefixes.push(inner);
    const firstMark = prefixes.find(({ type }) => type === "MarkedStatement");
    if (firstMark) prefixesByMark.set(firstMark, prefixes);
  }
  return prefixesByMark;
}

function disguiseForm(context: DisguiseContext, form: Form): void {
  const addName = (keywords: string): string => context.add({ kind: "name", keywords }, keywords.length);
  switch (form.kind) {
    case "breakIf":
      disguiseBlock(context, form);
      return disguiseSteps(context, form);
    case "result":
      return replaceKeepingComments(context, spanOf(form.node), addName("try.result"));
    case "continueHere":
      return maskContinueHere(context, form.node, addName("continue>"));
    case "repeat":
      for (const clause of form.node.repeats) {
        const name = context.add({ kind: "repeat" });
        replaceKeepingComments(context, keywordSpan(clause, "repeat"), `else if (${name})`);
      }
      return;
    // A mark is disguised along with the first mark of its statement, and a loop is standard code.
    case "mark":
    case "loop":
      return;
  }
}

function disguiseBlock(context: DisguiseContext, { node }: BreakIfForm): void {
  const { test, body, handler } = node;
  const name = context.add({ kind: "block", hasHandler: handler !== undefined });
  replaceKeepingComments(context, { start: spanOf(node).start, end: spanOf(test).start }, `${name}: if (`);
  context.edits.append(spanOf(test).end, undefined, [")"]);
  maskBrackets(context, body);
  if (handler) replaceKeepingComments(context, { start: handler.start!, end: handler.body.start! }, "else ");
  else context.edits.append(spanOf(body).end, undefined, [" else {}"]);
}

function disguiseSteps(context: DisguiseContext, form: BreakIfForm): void {
  const { source, edits, add } = context;
  for (const statement of emptyStatementsToKeep(form)) {
    replaceKeepingComments(context, spanOf(statement), `${add({ kind: "emptyStatement" })};`);
  }
  for (const { marker, statements } of form.steps) {
    if (!marker) continue;
    replaceKeepingComments(context, spanOf(marker), `${add({ kind: "step" })}: {`);
    const { end } = spanOf(statements.at(-1) ?? marker);
    edits.append(source.afterTrailingComments(end) ?? end, undefined, [`${source.lineBreak}}`]);
  }
}

/** One placeholder stands for all of `prefixes`. */
function disguiseMarks(context: DisguiseContext, prefixes: Prefix[]): void {
  const statement: Node = prefixes.at(-1)!.body;
  const words = prefixes.map((prefix) => (prefix.type === "MarkedStatement" ? "try" : `${prefix.label.name}:`));
  const keywords = words.join(" ");
  const replaceUpTo = (end: number, text: string): void =>
    replaceKeepingComments(context, { start: prefixes[0]!.start!, end }, text);
  /** Returns a label and `rest`, which together are as wide as the placeholder's keywords. */
  const labeled = (placeholder: Placeholder & { keywords: string }, rest: string): string =>
    `${context.add(placeholder, placeholder.keywords.length - `:${rest}`.length)}:${rest} `;

  if (statement.type === "VariableDeclaration" && !statement.declare) {
    const text = labeled({ kind: "markedVariable", keywords: `${keywords} ${statement.kind}` }, " var");
    // The comments after `try` go first, since no line break may follow `using`.
    const beforeKeyword = { start: prefixes[0]!.start!, end: statement.start! };
    context.edits.replace(
      beforeKeyword.start,
      beforeKeyword.end,
      undefined,
      commentsOnly(context.source, beforeKeyword),
    );
    return replaceKeepingComments(context, { start: statement.start!, end: statement.declarations[0]!.start! }, text);
  }
  if (cannotHaveLabel(statement)) {
    return replaceUpTo(statement.start!, `${context.add({ kind: "markedDeclaration", keywords })}; `);
  }
  // The user's labels go last, since Biome accepts `continue outer` only if `outer:` stands right before the loop.
  const labels = words.filter((word) => word !== "try").map((label) => ` ${label}`);
  const text = labeled({ kind: "markedStatement", keywords, labelCount: labels.length }, labels.join(""));
  replaceUpTo(statement.start!, text);
}

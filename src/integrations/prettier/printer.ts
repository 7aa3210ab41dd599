// Prints the nodes that unmask.ts has given a `breakIf` role. Prettier's own printer prints all others.
import type { AstPath, Doc, Printer } from "prettier";
import { isOpenEnded } from "../../text/tree.ts";
import type { RunningPrettier } from "./running.ts";
import type { PrettierNode } from "./unmask.ts";

type Builders = RunningPrettier["builders"];
type PrinterPath = AstPath<PrettierNode>;
type Print = (key?: string) => Doc;

/** The condition gets parentheses if it wraps, or if it needs them. */
function printBreakIf({ node }: PrinterPath, print: Print, source: string, builders: Builders): Doc {
  const { group, ifBreak, indent, softline } = builders;
  const test = node.test as PrettierNode;
  const withoutClosingParentheses = source.slice(...test.range).replace(/[\s)]+$/, "");
  const paren = (text: string): Doc => (isOpenEnded(withoutClosingParentheses) ? text : ifBreak(text));
  return [
    "break if ",
    group([paren("("), indent([softline, print("test")]), softline, paren(")")]),
    " ",
    print("body"),
  ];
}

/** Prints `try statement`, `repeat { … }` or `on break { … }`. The keywords are the node's label. */
function printPrefixed({ node }: PrinterPath, print: Print): Doc {
  const body = node.body as PrettierNode;
  if (body.type !== "EmptyStatement") return [print("label"), " ", print("body")];
  // Older versions of Prettier print nothing for an empty statement.
  return [print("label"), body.comments ? " " : "", print("body") || ";"];
}

/** Prints `{ … } on break { … }` or `{ … } repeat { … }`. */
function printChain(path: PrinterPath, print: Print, { hardline }: Builders): Doc {
  const blocks = path.node.body as PrettierNode[];
  function separatorBefore(index: number): Doc {
    if (index === 0) return "";
    const commentsBetween = [
      ...(blocks[index - 1]!.comments?.filter(({ trailing }) => trailing) ?? []),
      ...(blocks[index]!.comments?.filter(({ leading }) => leading) ?? []),
    ];
    // As before `else`, a comment that starts or ends a line pushes the keyword down. Any other is "remaining".
    return commentsBetween.some(({ placement }) => placement !== "remaining") ? hardline : " ";
  }
  return (path as AstPath).map((_path, index) => [separatorBefore(index), print()], "body");
}

/** Turns the printed `default:` case into a `step:`. The keyword is in the first string of the nested arrays. */
function printStep(printedCase: Doc): Doc {
  if (Array.isArray(printedCase)) return [printStep(printedCase[0]!), ...printedCase.slice(1)];
  return (printedCase as string).replace("default", "step");
}

export function printerWithForms(printer: Printer, builders: Builders): Printer {
  return {
    ...printer,
    print(path: PrinterPath, options, printChild, args) {
      const print = printChild as Print;
      switch (path.node.breakIf) {
        case "block":
          return printBreakIf(path, print, options.originalText, builders);
        case "prefix":
          return printPrefixed(path, print);
        case "chain":
          return printChain(path, print, builders);
        case "step":
          return printStep(printer.print(path, options, printChild, args));
        case "verbatim":
          return path.node.text as string;
        case undefined:
          return printer.print(path, options, printChild, args);
      }
    },
  };
}

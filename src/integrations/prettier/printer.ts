import type { AstPath, Doc, Printer } from "prettier";
import type { RunningPrettier } from "./running.ts";
import type { PrettierNode } from "./unmask.ts";

type Builders = RunningPrettier["builders"];
type PrinterPath = AstPath<PrettierNode>;
type Print = (key?: string) => Doc;

/** Parentheses appear when the condition wraps, or if the block's brace would otherwise continue it. */
function printBlock({ node }: PrinterPath, print: Print, source: string, builders: Builders): Doc {
  const { group, ifBreak, indent, softline } = builders;
  const test = node.test as PrettierNode;
  const isOpenEnded = /(\byield|>)$/.test(source.slice(...test.range).replace(/[\s)]+$/, ""));
  const paren = (text: string): Doc => (isOpenEnded ? text : ifBreak(text));
  return [
    "break if ",
    group([paren("("), indent([softline, print("test")]), softline, paren(")")]),
    " ",
    print("body"),
  ];
}

function printPrefixed({ node }: PrinterPath, print: Print): Doc {
  const body = node.body as PrettierNode;
  if (body.type !== "EmptyStatement") return [print("label"), " ", print("body")];
  // Older versions of Prettier print nothing for an empty statement.
  return [print("label"), body.comments ? " " : "", print("body") || ";"];
}

function printChain(path: PrinterPath, print: Print, { hardline }: Builders): Doc {
  const blocks = path.node.body as PrettierNode[];
  return (path as AstPath).map((_path, index) => {
    // As before `else`, a comment that starts or ends a line pushes the keyword down.
    const followsComment = [
      ...(blocks[index - 1]?.comments?.filter(({ trailing }) => trailing) ?? []),
      ...(blocks[index]!.comments?.filter(({ leading }) => leading) ?? []),
    ].some(({ placement }) => placement !== "remaining");
    return [index === 0 ? "" : followsComment ? hardline : " ", print()];
  }, "body");
}

function printStep(asCase: Doc): Doc {
  return Array.isArray(asCase)
    ? [printStep(asCase[0]!), ...asCase.slice(1)]
    : (asCase as string).replace("default", "step");
}

export function withForms(printer: Printer, builders: Builders): Printer {
  return {
    ...printer,
    print(path: PrinterPath, options, printChild, args) {
      const print = printChild as Print;
      switch (path.node.breakIf) {
        case "block":
          return printBlock(path, print, options.originalText, builders);
        case "prefix":
          return printPrefixed(path, print);
        case "chain":
          return printChain(path, print, builders);
        case "step":
          return printStep(printer.print(path, options, printChild, args));
        case "finished":
          return path.node.text as string;
        case undefined:
          return printer.print(path, options, printChild, args);
      }
    },
  };
}

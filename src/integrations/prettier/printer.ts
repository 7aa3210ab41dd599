import type { AstPath, Doc, Printer } from "prettier";
import { builders } from "prettier/doc";
import type { PrettierNode } from "./unmask.ts";

const { group, hardline, ifBreak, indent, softline } = builders;

type Path = AstPath<PrettierNode>;
type Print = (key?: string) => Doc;

/** Parentheses appear when the condition wraps, or if the block's brace would otherwise continue it. */
function printBlock({ node }: Path, print: Print, source: string): Doc {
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

function printPrefixed(print: Print): Doc {
  // Older versions of Prettier print nothing for an empty statement.
  return [print("label"), " ", print("body") || ";"];
}

function printChain(path: Path, print: Print): Doc {
  const blocks = path.node.body as PrettierNode[];
  return (path as AstPath).map((_path, index) => {
    // `repeat` must share its line with its brace, so a comment before it pushes both down.
    const followsComment =
      blocks[index - 1]?.comments?.some(({ trailing }) => trailing) ||
      blocks[index]!.comments?.some(({ leading }) => leading);
    return [index === 0 ? "" : followsComment ? hardline : " ", print()];
  }, "body");
}

function printStep({ node }: Path, asCase: Doc): Doc {
  const renamed = (doc: Doc): Doc =>
    Array.isArray(doc) ? [renamed(doc[0]!), ...doc.slice(1)] : (doc as string).replace("default", "step");
  // Prettier drops empty statements, but a step that has only those still has its check.
  const statements = node.consequent as PrettierNode[];
  const isOnlyEmpty = statements.length > 0 && statements.every(({ type }) => type === "EmptyStatement");
  return [renamed(asCase), isOnlyEmpty ? indent([hardline, ";"]) : ""];
}

export function withBreakIf(printer: Printer): Printer {
  return {
    ...printer,
    print(path: Path, options, printChild, args) {
      const print = printChild as Print;
      switch (path.node.breakIf) {
        case "block":
          return printBlock(path, print, options.originalText);
        case "prefix":
          return printPrefixed(print);
        case "chain":
          return printChain(path, print);
        case "step":
          return printStep(path, printer.print(path, options, printChild, args));
        case undefined:
          return printer.print(path, options, printChild, args);
      }
    },
  };
}

// Assembles our parser from a fork of @babel/parser and a mixin for each form, and runs it.
import { loadBabel7, loadBabel8 } from "#parser-forks";
import type { ParserOptions } from "@babel/parser";
import { withAngleBrackets } from "./angle-brackets.ts";
import type { Fork, Parser } from "./babel-internals.ts";
import { withSession, type ParseSession, type SessionOptions } from "./base-parser.ts";
import { withBreakIfBlock } from "./break-if.ts";
import { withContinueHere } from "./continue-here.ts";
import { Errors, Locator } from "./errors.ts";
import { withHandler } from "./handler.ts";
import type { ParsedFile } from "./nodes.ts";
import { withUnfinishedBlocks } from "./recovery/blocks.ts";
import { withMistakes } from "./recovery/mistakes.ts";
import { withSkipping } from "./recovery/skipping.ts";
import { withRepeat } from "./repeat.ts";
import { withTryMark } from "./try-mark.ts";
import { withTryResult } from "./try-result.ts";

export type BabelMajor = 7 | 8;

interface ParserClasses {
  strict: typeof Parser;
  recovering: typeof Parser;
}

/** Babel has one parser class for each set of plugins. We extend each of them only once. */
const classesByBase = new WeakMap<typeof Parser, ParserClasses>();

/** The order matters: a later mixin's override runs first, and may call the methods of the earlier mixins. */
function createParserClasses(base: typeof Parser, fork: Fork): ParserClasses {
  const sessionParser = withSession(base, fork);
  const markParser = withTryMark(sessionParser, fork);
  const resultParser = withTryResult(markParser, fork);
  const repeatParser = withRepeat(resultParser, fork);
  const angleParser = withAngleBrackets(repeatParser, fork);
  const continueParser = withContinueHere(angleParser, fork);
  const breakIfParser = withBreakIfBlock(continueParser, fork);
  const strict = withHandler(breakIfParser, fork);

  const skippingParser = withSkipping(strict, fork);
  const unfinishedBlockParser = withUnfinishedBlocks(skippingParser, fork);
  const recovering = withMistakes(unfinishedBlockParser, fork);
  return { strict, recovering };
}

function extendParserClass(base: typeof Parser, fork: Fork, { recovery }: ParseSession): typeof Parser {
  let classes = classesByBase.get(base);
  if (!classes) {
    classes = createParserClasses(base, fork);
    classesByBase.set(base, classes);
  }
  return recovery ? classes.recovering : classes.strict;
}

/** A caller makes the session itself if it needs the records after `parse`, as the analysis does, or wants recovery. */
export function startSession(source: string, options: ParserOptions): ParseSession {
  const locator = new Locator(source, options);
  return { locator, ourSyntaxOffsets: [], sawDecorator: false, lastStatementStart: locator.startIndex };
}

/** Parses with our fork of Babel 7's or Babel 8's parser. The tree may hold our own nodes, which nodes.ts declares. */
export function parse(
  source: string,
  options: ParserOptions,
  major: BabelMajor,
  session: ParseSession = startSession(source, options),
): ParsedFile {
  const fork = major === 7 ? loadBabel7() : loadBabel8();
  const sessionOptions: SessionOptions = { ...options, session };
  return guardStack(session, () =>
    fork.parse(source, { ...sessionOptions, extendParser: (base) => extendParserClass(base, fork, session) }),
  );
}

/**
 * Calls `run`, and turns a stack overflow into a `LimitExceeded` error. In a plain file, the RangeError passes through.
 */
export function guardStack<T>(session: ParseSession, run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof RangeError) || !error.message.includes("call stack")) throw error;
    // A `repeat` chain is recorded only after its first block is parsed, and the stack may overflow inside that block.
    const mayHaveForm = session.ourSyntaxOffsets.length > 0 || /\}\s*repeat[ \t]*\{/.test(session.locator.source);
    if (!mayHaveForm) throw error;
    // Without an offset, the caller would take the file for a plain one and drop the error.
    session.ourSyntaxOffsets.push(session.lastStatementStart);
    throw session.locator.errorAt(session.lastStatementStart, Errors.TooDeep);
  }
}

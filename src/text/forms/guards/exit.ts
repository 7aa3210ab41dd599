// What a failed check does once it is ejected. See "Ejecting" in docs/command-line.md.
import type * as t from "@babel/types";
import { mayComplete } from "../../../analysis/flow/completion.ts";
import { jumpsAfter, type EqualJump } from "../../../analysis/flow/exits.ts";
import type { BreakIfForm } from "../../../analysis/forms.ts";
import { MovableExit } from "../../../analysis/movable-exit.ts";
import { pathsIn, rootPath, type Path } from "../../../analysis/paths.ts";
import type { Node, Span } from "../../../syntax/nodes.ts";
import { mentionedIn } from "../../reading/mentions.ts";
import type { SourceText } from "../../reading/source-text.ts";

/** About ten short statements. It counts nodes, so that formatting a file does not change what it ejects to. */
const MOST_REPEATED_NODES = 120;

const NOT_COPIED = /^(BreakIf|Marked|Repeat|ContinueHere)Statement$|^SkippedCode$/;

export interface WayOut {
  /** The handler is written at each check. If the block has one and this is false, it stays behind the block. */
  copiesHandler: boolean;
  /** What ends the way out: a jump of the user's kind, one to a label of ours, or nothing if the handler leaves. */
  jump: EqualJump | "label" | undefined;
}

export const BY_LABEL: WayOut = { copiesHandler: false, jump: "label" };

/** `checks` lead to the block's checked statements. */
export function wayOutOf(source: SourceText, { node }: BreakIfForm, block: Path, checks: Path[]): WayOut {
  function mayRepeat(code: Node): boolean {
    const nodes = [...pathsIn(rootPath(code))].map((path) => path.node);
    const hidesComment = (one: Node): boolean => one.type === "TryResult" && source.slice(one).includes("/");
    if (nodes.some((one) => NOT_COPIED.test(one.type) || hidesComment(one))) return false;
    // Each copy of a tagged template has its own array of strings.
    const isUnique = nodes.some(({ type }) => type === "TaggedTemplateExpression");
    return checks.length === 1 || (nodes.length <= MOST_REPEATED_NODES && !isUnique);
  }

  const handler = node.handler?.body;
  if (checks.length === 0) return BY_LABEL;
  if (handler) {
    const exit = new MovableExit(handler.body, block, [...mentionedIn(source, handler)]);
    if (!mayRepeat(handler) || !checks.every((check) => exit.reaches(check, node))) return BY_LABEL;
    if (!mayComplete(handler)) return { copiesHandler: true, jump: undefined };
  }

  const sites = handler?.body[0] ? [...checks, inHandler(block, handler)] : checks;
  const jump = jumpsAfter(block).find((one) => {
    const names = isWritten(one) ? [...mentionedIn(source, one.node)] : [];
    const exit = new MovableExit([one.node], { node: one.node, key: "body", parent: one.home }, names);
    return (!isWritten(one) || mayRepeat(one.node)) && sites.every((site) => exit.reaches(site, one.home.node));
  });
  return { copiesHandler: !!handler, jump: jump ?? "label" };
}

/** Whether the jump stands in the source, after the block. */
export function isWritten(jump: WayOut["jump"]): jump is EqualJump & { node: Span } {
  return typeof jump === "object" && jump.node.start !== undefined;
}

/** The way to the last statement of the block's handler. */
export function inHandler(block: Path, handler: t.BlockStatement): Path {
  return { node: handler.body.at(-1)!, key: "body", parent: { node: handler, key: "body", parent: block } };
}

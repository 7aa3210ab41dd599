// Chooses what an ejected guard does when its check fails. Here it runs a copy of the handler, and then a `continue`,
// which does the same as leaving the block:
//
//   for (const job of jobs) {
//     break if job.failed {
//       try job.run();
//     } on break {
//       log(job);
//     }
//   }
//
// becomes
//
//   for (const job of jobs) {
//     job.run();
//     if (job.failed) {
//       log(job);
//       continue;
//     }
//   }
//
// Where no such jump exists, or a copy would mean something else, the guard leaves by a label. See "When a label
// stays" in docs/eject.md.
import type * as t from "@babel/types";
import { mayComplete } from "../../../analysis/flow/completion.ts";
import { jumpsAfter, type EqualJump } from "../../../analysis/flow/exits.ts";
import type { BreakIfForm } from "../../../analysis/forms.ts";
import { MovableExit } from "../../../analysis/movable-exit.ts";
import { pathsIn, rootPath, type Path } from "../../../analysis/paths.ts";
import { nodePredicate, type Node, type Span } from "../../../syntax/nodes.ts";
import { mentionedIn } from "../../reading/mentions.ts";
import type { SourceText } from "../../reading/source-text.ts";

/**
 * The largest handler or jump that is copied to several guards: about ten short statements. The limit counts nodes, so
 * that formatting a file does not change what it ejects to.
 */
const MAX_REPEATED_NODES = 120;

/** A copied handler is source text in which only `try.result` is replaced, so these nodes would stay unlowered. */
const isLoweredOnlyInPlace = nodePredicate(
  "BreakIfStatement",
  "MarkedStatement",
  "RepeatStatement",
  "ContinueHereStatement",
  "SkippedCode",
);

export interface GuardExit {
  /** Each guard gets a copy of the handler. If this is false, a handler is written once, after the block. */
  copiesHandler: boolean;
  /**
   * The guard's last statement: a jump such as `return` that does the same as leaving the block, or `"label"` for a
   * `break` to a generated label. It is `undefined` if the copied handler always leaves by itself.
   */
  jump: EqualJump | "label" | undefined;
}

export const EXIT_BY_LABEL: GuardExit = { copiesHandler: false, jump: "label" };

/**
 * Returns the exit that all guards of a block share: one without a label if that means the same at every guard. `block`
 * is the path of the `break if` statement, and `checks` are the paths of the statements that a check follows.
 */
export function chooseExit(source: SourceText, { node }: BreakIfForm, block: Path, checks: Path[]): GuardExit {
  if (checks.length === 0) return EXIT_BY_LABEL;
  const handler = node.handler?.body;
  if (handler) {
    const movedHandler = new MovableExit(handler.body, block, [...mentionedIn(source, handler)]);
    if (!canCopyToGuards(source, handler, checks.length)) return EXIT_BY_LABEL;
    const meansTheSame = checks.every((check) => movedHandler.canReach(check, node));
    if (!meansTheSame) return EXIT_BY_LABEL;
    if (!mayComplete(handler)) return { copiesHandler: true, jump: undefined };
  }

  // The jump is written after the handler's statements, so it must keep its meaning among their declarations too.
  const sites = handler?.body[0] ? [...checks, pathToHandlerEnd(block, handler)] : checks;
  function worksAtEverySite(jump: EqualJump): boolean {
    const names = isJumpInSource(jump) ? [...mentionedIn(source, jump.node)] : [];
    const movedJump = new MovableExit([jump.node], { node: jump.node, key: "body", parent: jump.container }, names);
    if (isJumpInSource(jump) && !canCopyToGuards(source, jump.node, checks.length)) return false;
    return sites.every((site) => movedJump.canReach(site, jump.container.node));
  }
  const jump = jumpsAfter(block).find(worksAtEverySite);
  return { copiesHandler: handler !== undefined, jump: jump ?? "label" };
}

/** Whether `code`, a handler or a jump, is simple and short enough to be written in each of the block's guards. */
function canCopyToGuards(source: SourceText, code: Node, guardCount: number): boolean {
  const nodes = [...pathsIn(rootPath(code))].map((path) => path.node);
  // A copy would lose the comment in `try./* why */result`.
  const isResultWithComment = (node: Node): boolean => node.type === "TryResult" && source.slice(node).includes("/");
  if (nodes.some((node) => isLoweredOnlyInPlace(node) || isResultWithComment(node))) return false;
  if (guardCount === 1) return true;
  // Each copy of a tagged template would pass its own array of strings, and the tag can see that array's identity.
  const hasTaggedTemplate = nodes.some((node) => node.type === "TaggedTemplateExpression");
  return nodes.length <= MAX_REPEATED_NODES && !hasTaggedTemplate;
}

/** Whether the user wrote the jump after the block, so that guards copy its text. Any other jump is generated. */
export function isJumpInSource(jump: GuardExit["jump"]): jump is EqualJump & { node: Span } {
  return typeof jump === "object" && jump.node.start !== undefined;
}

/** Returns the path of the last statement in the block's handler, which must not be empty. */
export function pathToHandlerEnd(block: Path, handler: t.BlockStatement): Path {
  const handlerPath: Path = { node: handler, key: "body", parent: block };
  return { node: handler.body.at(-1)!, key: "body", parent: handlerPath };
}

// Decides how each block of a file is ejected, before any text is written: what its guards do, which names it gets, and
// whether its braces go. Here the guard takes over `return null`, the braces go, and so does the original
// `return null`, which nothing reaches any more:
//
//   function find() {
//     break if stop {
//       try load();
//       return found;
//     }
//     return null;
//   }
//
// becomes
//
//   function find() {
//     load();
//     if (stop) return null;
//     return found;
//   }
import { mayComplete } from "../../../analysis/flow/completion.ts";
import { unreachedJumps, type DeadEnd } from "../../../analysis/flow/exits.ts";
import type { BreakIfForm, Form } from "../../../analysis/forms.ts";
import { childrenOf, type Path } from "../../../analysis/paths.ts";
import { formPathsIn, type FormPath } from "../../../analysis/form-paths.ts";
import { appendTo } from "../../../collections.ts";
import type { Node } from "../../../syntax/nodes.ts";
import type { AnalyzedFile } from "../../reading/analyze-file.ts";
import { BracePlan } from "./braces.ts";
import { EXIT_BY_LABEL, pathToHandlerEnd, isJumpInSource, chooseExit, type GuardExit } from "./exit.ts";
import { ReadableNames } from "./names.ts";
import { withReadableNames, type ResultPath } from "./values.ts";

/**
 * A more cautious way to eject a block, for TypeScript's sake or after its text has failed verification.
 * - `tuple`: the constant for an array pattern gets the tuple type that the pattern gave its value.
 * - `label`: the guards leave by a label, and copy neither the handler nor a jump.
 * - `cast`: like `label`, and the value that the handler gets keeps its literal type and its narrowed properties.
 * - `braces`: a handler that is written after the block keeps its own scope.
 */
export type Workaround = "tuple" | "label" | "cast" | "braces";

/** The workarounds of each block that needs any, by the offset at which the block starts. */
export type Workarounds = ReadonlyMap<number, Workaround[]>;

export interface BlockPlan extends GuardExit {
  /** In the finished plan, this form has the readable names. */
  form: BreakIfForm;
  path: FormPath;
  workarounds: Workaround[];
}

export interface EjectPlan {
  /** The file's forms, with their readable names. */
  forms: Form[];
  blocks: Map<BreakIfForm, BlockPlan>;
  braces: BracePlan;
  /** The jumps to remove: only failed checks could reach them, and each guard has its own copy. */
  unreachedJumps: Node[];
  /** The property `key: try.result` for each `try.result` that is the value of one. */
  propertyByResult: Map<Node, Node>;
}

/** By `break if` statement. The key may be `undefined` only to ease the look-up for a form that has no block. */
type PlansByBlock = Map<Node | undefined, BlockPlan>;

/** Returns the decisions for the whole file, which `asGuards` then carries out. Nothing is written yet. */
export function planEjecting({ source, analysis, filename }: AnalyzedFile, workarounds: Workarounds): EjectPlan {
  const pathsByNode = new Map(formPathsIn(analysis.programPath).map((path) => [path.node, path]));
  const braces = new BracePlan(source, filename);
  const resultsByBlock = new Map<Node | undefined, ResultPath[]>();
  const propertyByResult = new Map<Node, Node>();
  const plans: PlansByBlock = new Map();

  // First choose each block's exit, and note all code that is copied. No braces may go before that is known.
  for (const form of analysis.forms) {
    const path = pathsByNode.get(form.node)!;
    if (form.kind === "result") {
      appendTo(resultsByBlock, form.block, path as ResultPath);
      if (path.key === "value") propertyByResult.set(form.node, path.parent!.node);
    } else if (form.kind === "continueHere") {
      reserveLoopHead(braces, pathsByNode.get(form.loop!.node)!, path);
    } else if (form.kind === "breakIf") {
      const checks = checkedPathsOf(form, path, pathsByNode);
      const blockWorkarounds = workarounds.get(form.node.start!) ?? [];
      const mustUseLabel = blockWorkarounds.includes("label") || blockWorkarounds.includes("cast");
      const exit = mustUseLabel ? EXIT_BY_LABEL : chooseExit(source, form, path, checks);
      const plan = { ...exit, form, path, workarounds: blockWorkarounds };
      plans.set(form.node, plan);
      reserveGuardCopies(braces, plan, checks);
    }
  }

  const names = new ReadableNames();
  const blocks = new Map<BreakIfForm, BlockPlan>();
  for (const plan of plans.values()) {
    const uses = resultsByBlock.get(plan.form.node) ?? [];
    plan.form = withReadableNames(plan, names, pathsByNode, uses);
    blocks.set(plan.form, plan);
    dropNeedlessBraces(braces, plan);
  }

  const forms = analysis.forms.map((form) => plannedForm(form, plans));
  return { forms, blocks, braces, unreachedJumps: unreachedJumps(deadEndsOf(plans)), propertyByResult };
}

/**
 * Returns the path of each statement that a check follows. `pathsByNode` has only forms and the nodes around them, so
 * the path of a plain statement that ends a `step:` is made here.
 */
function checkedPathsOf(form: BreakIfForm, block: Path, pathsByNode: Map<Node, FormPath>): Path[] {
  const body: Path = { node: form.node.body, key: "body", parent: block };
  return form.checkedStatements.map((node) => pathsByNode.get(node) ?? { node, key: "body", parent: body });
}

/** A `continue>` copies parts of its loop's head, so the names in that head must keep their meaning at `site`. */
function reserveLoopHead(braces: BracePlan, loop: Path, site: Path): void {
  const headPaths = childrenOf(loop).filter((child) => child.key !== "body");
  const head = headPaths.map((child) => child.node);
  braces.reserveNames(head, site, loop.node);
}

/** Each guard copies the condition, and perhaps the handler and a jump. Their names must keep their meaning there. */
function reserveGuardCopies(braces: BracePlan, plan: BlockPlan, checks: Path[]): void {
  const { form, path, copiesHandler, jump } = plan;
  const { node } = form;
  const handler = node.handler?.body;
  for (const check of checks) {
    braces.reserveNames(copiesHandler ? [node.test, handler!] : [node.test], check, node);
    if (isJumpInSource(jump)) braces.reserveNames([jump.node], check, jump.container.node);
  }
  // A handler that is written after the block shares a scope with that block, so the handler's statements must not
  // gain a declaration of a name that the block or its condition uses.
  if (handler?.body[0] && !copiesHandler) {
    braces.reserveNames([node.test, node.body], pathToHandlerEnd(path, handler), node);
  }
}

/** Drops the braces of the block unless its label needs them, and those of a kept handler, wherever that is safe. */
function dropNeedlessBraces(braces: BracePlan, { form, path, copiesHandler, jump, workarounds }: BlockPlan): void {
  const { node, values, handler } = form;
  const addsConstants = [...values.values()].some((value) => value.constant);
  if (jump !== "label") braces.dropIfSafe(node.body, path, addsConstants);

  if (!handler || copiesHandler) return;
  // With a `skipLabel`, the block's end jumps over the handler, so both must stay in one labeled block.
  if (handler.skipLabel || handler.needsScope || workarounds.includes("braces")) return;
  const addsVariable = handler.value !== undefined;
  braces.dropIfSafe(handler.node.body, path, addsVariable);
}

/** Returns the version of `form` that has its block's readable names. */
function plannedForm(form: Form, plans: PlansByBlock): Form {
  if (form.kind === "breakIf") return plans.get(form.node)!.form;
  if (form.kind === "mark") return { ...form, block: plans.get(form.block?.node)?.form };
  if (form.kind === "result" && !form.isInCondition) {
    const handler = plans.get(form.block)?.form.handler;
    return { ...form, name: handler?.value?.constant };
  }
  return form;
}

/** Returns the blocks that never run to their end and whose guards copy the jump after them, each with that jump. */
function deadEndsOf(plans: PlansByBlock): DeadEnd[] {
  const deadEnds: DeadEnd[] = [];
  for (const { form, path, jump } of plans.values()) {
    if (isJumpInSource(jump) && !mayComplete(form.node.body)) deadEnds.push({ statement: path, jump: jump.node });
  }
  return deadEnds;
}

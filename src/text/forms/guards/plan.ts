// Decides how each block of a file is ejected, and names what it needs.
import { mayComplete } from "../../../analysis/flow/completion.ts";
import { unreachedJumps, type DeadEnd } from "../../../analysis/flow/exits.ts";
import type { BreakIfForm, Form } from "../../../analysis/forms.ts";
import { childrenOf, type Path } from "../../../analysis/paths.ts";
import { trailsIn, type Trail } from "../../../analysis/form-paths.ts";
import type { Node } from "../../../syntax/nodes.ts";
import type { Reading } from "../../reading/analyze-file.ts";
import { Braces } from "./braces.ts";
import { ReadableNames } from "./names.ts";
import { withNames, type ResultTrail } from "./values.ts";
import { BY_LABEL, inHandler, isWritten, wayOutOf, type WayOut } from "./exit.ts";

/**
 * What a block may need for TypeScript's sake, or after its text has failed verification.
 * - `tuple`: the constant for an array pattern gets the tuple type that the pattern gave its value.
 * - `label`: its way out is not copied.
 * - `cast`: nor is it, and the value that the handler gets keeps its literal type and its narrowed properties.
 * - `braces`: a handler that stays behind keeps its own scope.
 */
export type Remedy = "tuple" | "label" | "cast" | "braces";

/** By the start of each block that needs any. */
export type Remedies = ReadonlyMap<number, Remedy[]>;

export interface BlockPlan extends WayOut {
  /** With the names that it gets. */
  form: BreakIfForm;
  path: Trail;
  remedies: Remedy[];
}

export interface EjectPlan {
  /** The file's forms, with the names that they get. */
  forms: Form[];
  blocks: Map<BreakIfForm, BlockPlan>;
  braces: Braces;
  /** Jumps that only failed checks could reach, each of which now has a copy. */
  unreached: Node[];
  /** Each `try.result` that is the value of a property, with that property. */
  properties: Map<Node, Node>;
}

export function planEjecting({ source, analysis, filename }: Reading, remedies: Remedies): EjectPlan {
  const trails = new Map(trailsIn(analysis.trail).map((trail) => [trail.node, trail]));
  const [names, braces] = [new ReadableNames(), new Braces(source, filename)];
  const uses = new Map<Node | undefined, ResultTrail[]>();
  const properties = new Map<Node, Node>();
  const plans = new Map<Node | undefined, BlockPlan>();

  for (const form of analysis.forms) {
    const path = trails.get(form.node)!;
    if (form.kind === "result") {
      if (!uses.get(form.block)?.push(path as ResultTrail)) uses.set(form.block, [path as ResultTrail]);
      if (path.key === "value") properties.set(form.node, path.parent!.node);
    } else if (form.kind === "continueHere") {
      const head = childrenOf(trails.get(form.loop!.node)!).flatMap(({ node, key }) => (key === "body" ? [] : node));
      braces.reserve(head, path, form.loop!.node);
    } else if (form.kind === "breakIf") {
      const body: Path = { node: form.node.body, key: "body", parent: path };
      const checks = form.checkedStatements.map((node) => trails.get(node) ?? { node, key: "body", parent: body });
      const own = remedies.get(form.node.start!) ?? [];
      const wayOut = own.includes("label") || own.includes("cast") ? BY_LABEL : wayOutOf(source, form, path, checks);
      plans.set(form.node, { ...wayOut, form, path, remedies: own });
      reserveCopies(braces, plans.get(form.node)!, checks);
    }
  }

  for (const plan of plans.values()) {
    const { node, values, handler } = (plan.form = withNames(plan, names, trails, uses.get(plan.form.node) ?? []));
    const addsConstants = [...values.values()].some(({ constant }) => constant);
    if (plan.jump !== "label") braces.drop(node.body, plan.path, addsConstants);
    const isOnlyWayOn = handler && !plan.copiesHandler && !handler.skipLabel && !handler.needsScope;
    if (isOnlyWayOn && !plan.remedies.includes("braces")) braces.drop(handler.node.body, plan.path, !!handler.value);
  }

  const forms = analysis.forms.map((form): Form => {
    if (form.kind === "breakIf") return plans.get(form.node)!.form;
    if (form.kind === "mark") return { ...form, block: plans.get(form.block?.node)?.form };
    if (form.kind !== "result" || form.isInCondition) return form;
    return { ...form, name: plans.get(form.block)?.form.handler?.value?.constant };
  });
  const blocks = new Map([...plans.values()].map((plan) => [plan.form, plan]));
  return { forms, blocks, braces, unreached: unreachedJumps([...plans.values()].flatMap(deadEndOf)), properties };
}

function reserveCopies(braces: Braces, { form: { node }, path, copiesHandler, jump }: BlockPlan, checks: Path[]): void {
  const handler = node.handler?.body;
  for (const check of checks) {
    braces.reserve(copiesHandler ? [node.test, handler!] : [node.test], check, node);
    if (isWritten(jump)) braces.reserve([jump.node], check, jump.home.node);
  }
  // A handler that stays behind shares a scope with the block.
  if (handler?.body[0] && !copiesHandler) braces.reserve([node.test, node.body], inHandler(path, handler), node);
}

function deadEndOf({ form, path, jump }: BlockPlan): DeadEnd[] {
  return isWritten(jump) && !mayComplete(form.node.body) ? [{ statement: path, jump: jump.node }] : [];
}

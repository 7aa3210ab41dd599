import type { LabeledStatement, Loop } from "@babel/types";
import { Errors, MAX_COPIED_LENGTH, MAX_NESTING, type PlacedError, type Problem } from "../syntax/errors.ts";
import {
  fieldsOf,
  forEachChild,
  spanOf,
  type BreakIfStatement,
  type ContinueHereStatement,
  type MarkedStatement,
  type Node,
  type ParsedFile,
  type RepeatStatement,
  type Statement,
} from "../syntax/nodes.ts";
import type { ParseSession } from "../syntax/base-parser.ts";
import { lastAtOrBefore } from "../syntax/lines.ts";
import { isJumpBoundary, opensScope } from "./declarations.ts";
import {
  isIteratingLoop,
  jumpKeyword,
  targetOf,
  type BreakIfForm,
  type ContinueHereForm,
  type Form,
  type LoopForm,
  type Place,
} from "./forms.ts";
import { loopVariableProblem } from "./loop-constants.ts";
import { Names } from "./names.ts";
import { CopiedCode, type Scope } from "./shadowing.ts";
import { stepsOf } from "./steps.ts";

export interface Analysis {
  /** Outer forms come before the forms in them. */
  forms: Form[];
  /** The nodes of the forms, and their ancestors. */
  affected: Set<Node>;
  names: Names;
}

/** What surrounds a node. All but `depth` ends at a function. */
interface Context {
  block?: { form: BreakIfForm; copied: CopiedCode; hasMark: boolean };
  loop?: { form: LoopForm; copied: CopiedCode };
  scope?: Scope;
  inSwitch: boolean;
  inTry: boolean;
  /** These two number the labels. */
  blockDepth: number;
  repeatDepth: number;
  depth: number;
}

/** A node on the way down from the program. */
interface Visit {
  node: Node;
  key: string;
  previous: Node | undefined;
  parent: Visit | undefined;
}

const SPELLINGS = { breakIf: "break if", mark: "try", repeat: "repeat", continueHere: "continue>" };

/** Finds and checks the forms of a file. Problems are thrown, or pushed to `file.errors` if `recover` is set. */
export function analyze(file: ParsedFile, source: string, session: ParseSession, recover: boolean): Analysis {
  const { locator } = session;
  const mayHoldForm = formFinder(session);
  const names = new Names(source, file.program);
  const affected = new Set<Node>();
  // Loops are listed on entry, and dropped at the end if they turn out to have no `continue>`.
  const forms: Form[] = [];
  let copiedLength = 0;

  function report(at: Node, problem: Problem): void {
    const error: PlacedError = locator.errorAt(spanOf(at).start, problem);
    if (!recover || problem.reasonCode === "LimitExceeded") throw error;
    file.errors.push(error);
  }

  function add(form: Form, visit: Visit): void {
    forms.push(form);
    for (let up: Visit | undefined = visit; up && !affected.has(up.node); up = up.parent) affected.add(up.node);
  }

  function countCopies(length: number, form: Node): void {
    copiedLength += length;
    if (copiedLength > MAX_COPIED_LENGTH) report(form, Errors.TooManyCopies);
  }

  function checkCopy(copied: CopiedCode, checkpoint: Node, scope: Scope | undefined, form: Node): void {
    countCopies(copied.length, form);
    const shadowing = copied.shadowingAt(scope, locator);
    if (shadowing) report(checkpoint, shadowing);
  }

  /** Refuses the forms, found since `firstIndex`, that stand in one of the copied expressions. */
  function refuseFormsIn(expressions: Node[], firstIndex: number): void {
    for (const expression of expressions.filter((node) => affected.has(node))) {
      const { start, end } = spanOf(expression);
      for (const { kind, node } of forms.slice(firstIndex)) {
        if (kind === "loop" || spanOf(node).start < start || spanOf(node).end > end) continue;
        report(node, Errors.ConstructInCondition(SPELLINGS[kind]));
        break;
      }
    }
  }

  function visitChildren(visit: Visit, context: Context, only?: (key: string) => boolean): void {
    const { node } = visit;
    forEachChild(node, (child, key, previous) => {
      if ((only && !only(key)) || !mayHoldForm(child)) return;
      visitNode({ node: child, key, previous, parent: visit }, contextIn(node, key, context));
    });
  }

  function visitNode(visit: Visit, context: Context): void {
    const { node } = visit;
    switch (node.type) {
      case "BreakIfStatement":
        return visitBreakIf(node, visit, context);
      case "MarkedStatement":
        return visitMark(node, visit, context);
      case "RepeatStatement":
        return visitRepeat(node, visit, context);
      case "ContinueHereStatement":
        return visitContinueHere(node, visit, context);
      case "DoWhileStatement":
      case "ForInStatement":
      case "ForOfStatement":
      case "ForStatement":
      case "WhileStatement":
        return visitLoop(node, visit, context);
      default:
        return visitChildren(visit, context);
    }
  }

  function visitBreakIf(node: BreakIfStatement, visit: Visit, context: Context): void {
    const { blockDepth, depth, scope } = context;
    if (depth >= MAX_NESTING) report(node, Errors.TooDeep);
    const label = names.fresh("breakIf", blockDepth);
    const form: BreakIfForm = { kind: "breakIf", node, label, steps: stepsOf(node), checkedStatements: [] };
    add(form, visit);

    const firstIndex = forms.length;
    visitChildren(visit, context, (key) => key === "test");
    refuseFormsIn([node.test], firstIndex);

    const block = { form, copied: new CopiedCode([node.test], scope), hasMark: false };
    const inner = contextIn(node.body, "body", { ...context, block, blockDepth: blockDepth + 1, depth: depth + 1 });
    const body: Visit = { node: node.body, key: "body", previous: undefined, parent: visit };
    const stepEnds = new Map<Node, Node>();
    for (const { checked, statements, marker } of form.steps) {
      if (checked) stepEnds.set(statements.at(-1)!, marker ?? node);
    }
    forEachChild(node.body, (statement, key, previous) => {
      visitNode({ node: statement, key, previous, parent: body }, inner);
      const stepMarker = stepEnds.get(statement);
      if (!stepMarker) return;
      form.checkedStatements.push(statement as Statement);
      checkCopy(block.copied, stepMarker, inner.scope, node);
    });
    if (!block.hasMark && form.steps.length === 0 && !node.missing) report(node, Errors.NoCheckpoint);
  }

  function visitMark(node: MarkedStatement, visit: Visit, context: Context): void {
    const { block } = context;
    let labeled = visit;
    while (labeled.parent!.node.type === "LabeledStatement") labeled = labeled.parent!;
    const statement = labeled.node as Statement;
    add({ kind: "mark", node, block: block?.form, statement, place: placeOf(labeled) }, visit);

    const jump = jumpKeyword(node.body);
    if (!block) report(node, Errors.TryOutsideBreakIf);
    else if (jump) report(node, Errors.UnreachableCheckpoint(jump));
    else checkCopy(block.copied, node, context.scope, block.form.node);
    visitChildren(visit, context);
    if (block) {
      block.hasMark = true;
      block.form.checkedStatements.push(node);
    }
  }

  function visitRepeat(node: RepeatStatement, visit: Visit, context: Context): void {
    const { repeatDepth, depth } = context;
    if (depth >= MAX_NESTING) report(node, Errors.TooDeep);
    const [label, elseLabel] = [names.fresh("repeat", repeatDepth), names.fresh("else", repeatDepth)];
    add({ kind: "repeat", node, label, elseLabel }, visit);

    const firstIndex = forms.length;
    visitChildren(visit, context, (key) => key === "test");
    refuseFormsIn([node.test], firstIndex);
    const { start, end } = spanOf(node.test);
    countCopies((end - start) * node.repeats.length, node);
    visitChildren(visit, { ...context, repeatDepth: repeatDepth + 1, depth: depth + 1 }, (key) => key !== "test");
  }

  function visitLoop(node: Loop, visit: Visit, context: Context): void {
    const form: LoopForm = { kind: "loop", node, labels: labelsOn(visit), addedLabel: undefined, sites: [] };
    const firstIndex = forms.push(form);
    visitChildren(visit, context, (key) => key !== "body");

    const expressions = copiedFrom(node);
    const inner = contextIn(node, "body", context);
    const loop = { form, copied: new CopiedCode(expressions, inner.scope) };
    const body: Visit = { node: node.body, key: "body", previous: undefined, parent: visit };
    visitNode(body, { ...inner, loop, inSwitch: false, inTry: false });

    const [firstSite] = form.sites;
    if (!firstSite) return;
    refuseFormsIn(expressions, firstIndex);
    if (form.labels.length === 0 && form.sites.some(({ inSwitch }) => inSwitch)) {
      form.addedLabel = names.unique("loop");
    }
    const found = isIteratingLoop(node) && loopVariableProblem(node, firstSite.node, locator);
    if (found) report(found.at, found.problem);
  }

  function visitContinueHere(node: ContinueHereStatement, visit: Visit, context: Context): void {
    const { loop, inSwitch, inTry, scope } = context;
    const form: ContinueHereForm = {
      kind: "continueHere",
      node,
      loop: loop?.form,
      place: placeOf(visit),
      inSwitch,
      inTry,
    };
    add(form, visit);
    if (!loop) return report(node, Errors.ContinueHereOutsideLoop);
    loop.form.sites.push(form);
    checkCopy(loop.copied, node, scope, node);
  }

  visitNode({ node: file.program, key: "program", previous: undefined, parent: undefined }, functionContext(0));
  return { forms: forms.filter((form) => form.kind !== "loop" || form.sites.length > 0), affected, names };
}

/** Spares the walk through the many nodes in which the parser saw no form. */
function formFinder({ sightings, sawDecorator }: ParseSession): (node: Node) => boolean {
  const sorted = Uint32Array.from(sightings).sort();
  const entryAt = (index: number): number => sorted[index]!;
  return (node) => {
    const { start, end } = spanOf(node);
    return sawDecorator || entryAt(lastAtOrBefore(sorted.length, entryAt, end - 1)) >= start;
  };
}

function functionContext(depth: number): Context {
  return { inSwitch: false, inTry: false, blockDepth: 0, repeatDepth: 0, depth };
}

function contextIn(parent: Node, key: string, context: Context): Context {
  if (isJumpBoundary(parent, key)) return functionContext(context.depth);
  if (!context.block && !context.loop) return context;
  if (parent.type === "TryStatement") return { ...context, inTry: true };
  if (!opensScope(parent, key) && !(parent.type === "WithStatement" && key === "body")) return context;
  const inSwitch = context.inSwitch || parent.type === "SwitchStatement";
  return { ...context, inSwitch, scope: { node: parent, key, outer: context.scope } };
}

function placeOf({ parent, key, previous }: Visit): Place {
  const { node } = parent!;
  // A mark makes room for several statements, since its check must follow.
  if (node.type === "MarkedStatement") return { ...placeOf(parent!), inList: true };
  return { parent: node, inList: Array.isArray(fieldsOf(node)[key]), previous };
}

function labelsOn(loop: Visit): LabeledStatement[] {
  const labels: LabeledStatement[] = [];
  for (let up = loop.parent; up; up = up.parent) {
    if (up.node.type === "LabeledStatement") labels.unshift(up.node);
    else if (up.node.type !== "MarkedStatement") break;
  }
  return labels;
}

function copiedFrom(loop: Loop): Node[] {
  if (isIteratingLoop(loop)) return [targetOf(loop)];
  return [loop.type === "ForStatement" ? loop.update : null, loop.test].filter((node) => node != null);
}

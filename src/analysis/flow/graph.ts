// The control-flow graph. Every question about where control can go is a search in it.
//
// The graph is built backwards, from the end of the code to its start. So each `#add…` method is given the point that
// follows a construct, and returns the point or points at which the construct begins. point.ts explains the kinds of
// points, such as `skim` and `interrupt`.
import type * as t from "@babel/types";
import { forEachChild, type BreakIfStatement, type Node, type RepeatStatement } from "../../syntax/nodes.ts";
import { isIteratingLoop, isJumpBoundary, statementListOf, loopTestOf } from "../kinds.ts";
import { ancestryOf, isInSameFunction, type Path } from "../paths.ts";
import { stepsOf } from "../steps.ts";
import { findJumpTarget, targetNameOf, type JumpTarget } from "./jumps.ts";
import type { Point } from "./point.ts";

/** The points of one statement that can be looked up. */
export interface StatementPoints {
  /** The end of the statement, before its check. */
  leave: Point;
  /** For an `if`, a `repeat` chain, a `switch` or a loop: the point at which it chooses what runs next. */
  choice?: Point;
  /** For a `break`, `continue` or `return`: the point at which it arrives, unless that is outside the graph. */
  target?: Point;
}

/** What the graph needs to know of the statements around a node. */
interface Enclosure {
  /** The innermost of the targets that a jump can have here. */
  targets: JumpTarget | undefined;
  /** Whether the node is in the copy of a `finally` block that runs after an exception or a jump. */
  isAbrupt: boolean;
}

/** The control flow in one statement or body. Functions inside it have graphs of their own. */
export class FlowGraph {
  /** All points, in reverse order of execution: each is listed after its successors, except where a loop goes round. */
  readonly points: Point[] = [];
  readonly start: Point;
  readonly end: Point;
  readonly #statements = new Map<Node, StatementPoints>();
  /** The last statement of each `step:` that is checked. */
  readonly #stepEnds = new Set<Node>();

  /** If `root` is a function's body, a `return` leads to `end` too. Otherwise it leads nowhere. */
  constructor(root: Node, isFunctionBody = false) {
    this.end = this.#addPoint("leave", root, []);
    let enclosure: Enclosure = { targets: undefined, isAbrupt: false };
    if (isFunctionBody) enclosure = withTarget(enclosure, "return", root, this.end);
    this.start = this.#addStatement(root, this.end, enclosure);
  }

  /** The statement must be in this graph. */
  pointsOf(statement: Node): StatementPoints {
    return this.#statements.get(statement)!;
  }

  #addPoint(kind: Point["kind"], node: Node, next: Point[], site?: Node): Point {
    const point = { kind, node, next, site };
    this.points.push(point);
    return point;
  }

  /**
   * Adds a statement and its check, and returns its `enter` point. Without `next`, the statement's end leads nowhere.
   * `labels` are the labels written before the statement.
   */
  #addStatement(node: Node, next: Point | undefined, enclosure: Enclosure, labels: string[] = []): Point {
    const isChecked = node.type === "MarkedStatement" || this.#stepEnds.has(node);
    const after = next && isChecked ? this.#addCheck(node, next, enclosure) : next;
    const leave = this.#addPoint("leave", node, after ? [after] : []);
    const ownPoints: StatementPoints = { leave };
    this.#statements.set(node, ownPoints);

    // Labels pass down to the statement itself. So in `outer: try for (…)`, the check still runs after `break outer`.
    if (node.type === "LabeledStatement" || node.type === "MarkedStatement") {
      const bodyLabels = node.type === "LabeledStatement" ? [...labels, node.label.name] : labels;
      const body = this.#addStatement(node.body, leave, enclosure, bodyLabels);
      return this.#addPoint("enter", node, [body]);
    }
    for (const label of labels) enclosure = withTarget(enclosure, `break ${label}`, node, leave);
    return this.#addPoint("enter", node, this.#addContents(node, ownPoints, enclosure, labels));
  }

  /**
   * Adds what lies between a statement's `enter` and `leave`, and fills in the rest of `ownPoints`.
   * Returns the successors of `enter`.
   */
  #addContents(node: Node, ownPoints: StatementPoints, enclosure: Enclosure, labels: string[]): Point[] {
    const { leave } = ownPoints;
    const list = statementListOf(node);
    if (list) return [list.reduceRight((next, statement) => this.#addStatement(statement, next, enclosure), leave)];

    switch (node.type) {
      case "IfStatement":
      case "RepeatStatement":
        ownPoints.choice = this.#addBranches(node, leave, enclosure);
        return [ownPoints.choice];
      case "SwitchStatement":
        ownPoints.choice = this.#addSwitch(node, leave, enclosure);
        return [ownPoints.choice];
      case "DoWhileStatement":
      case "ForInStatement":
      case "ForOfStatement":
      case "ForStatement":
      case "WhileStatement":
        return [this.#addLoop(node, ownPoints, enclosure, labels)];
      case "TryStatement":
        return this.#addTry(node, leave, enclosure);
      case "WithStatement": {
        const body = this.#addStatement(node.body, leave, enclosure);
        return [this.#addEvaluation("run", node.object, [body], enclosure)];
      }
      case "BreakIfStatement":
        return this.#addBreakIf(node, leave, enclosure);
      case "ContinueHereStatement":
        return [this.#addContinueHere(node, leave, enclosure)];
      case "BreakStatement":
      case "ContinueStatement":
      case "ReturnStatement": {
        const name = targetNameOf(node);
        ownPoints.target = findJumpTarget(enclosure.targets, name)?.target.to;
        return [this.#addEvaluation("run", node, this.#addJump(name, enclosure), enclosure)];
      }
      case "ThrowStatement":
        // `#addTry` adds the edges to `catch` and `finally`, for all exceptions at once.
        return [this.#addEvaluation("run", node, [], enclosure)];
      default:
        return [this.#addEvaluation("run", node, [leave], enclosure)];
    }
  }

  /** Adds the evaluation of an expression or a simple statement. Control may also branch into a block nested in it. */
  #addEvaluation(kind: Point["kind"], node: Node, next: Point[], enclosure: Enclosure): Point {
    const point = this.#addPoint(kind, node, next);
    const nestedBlocks = this.#addNestedBlocks(node, enclosure);
    return nestedBlocks.length > 0 ? this.#addPoint("skim", node, [point, ...nestedBlocks]) : point;
  }

  /**
   * Adds the blocks inside an expression, since they may jump out of it: `x = do { break; }`. Code that error recovery
   * has skipped can hold blocks too. Appends the first point of each block to `entries`, and returns `entries`.
   */
  #addNestedBlocks(node: Node, enclosure: Enclosure, entries: Point[] = []): Point[] {
    // Without a target, no jump out of the expression can arrive in this graph.
    if (!enclosure.targets) return entries;
    forEachChild(node, (child, key) => {
      if (isJumpBoundary(node, key)) return;
      if (child.type === "BlockStatement") {
        const block = this.#addStatement(child, undefined, enclosure);
        entries.push(this.#addPoint("interrupt", node, [block]));
      } else {
        this.#addNestedBlocks(child, enclosure, entries);
      }
    });
    return entries;
  }

  /**
   * Adds the route through any `finally` blocks to the target with this name. Returns the successors of the jump: the
   * route's first point, or `[]` if the target is outside the graph.
   */
  #addJump(name: string, enclosure: Enclosure): Point[] {
    const route = findJumpTarget(enclosure.targets, name);
    if (!route) return [];
    const { target, finalizers } = route;
    return [finalizers.reduceRight((next, finalizer) => this.#addPoint("skim", finalizer, [next]), target.to)];
  }

  /** Adds the check after the statement `site`. Returns `next` if the statement's block is outside the graph. */
  #addCheck(site: Node, next: Point, enclosure: Enclosure): Point {
    const target = findJumpTarget(enclosure.targets, "check")?.target;
    if (!target) return next;
    target.isUsed = true;
    const { test } = target.node as BreakIfStatement;
    const onFailure = this.#addJump("check", enclosure);
    return this.#addPoint("test", test, [...onFailure, next], site);
  }

  #addBreakIf(node: BreakIfStatement, leave: Point, enclosure: Enclosure): Point[] {
    for (const { checked, statements } of stepsOf(node)) {
      if (checked) this.#stepEnds.add(statements.at(-1)!);
    }
    const onFailure = node.handler ? this.#addStatement(node.handler.body, leave, enclosure) : leave;
    const inner = withTarget(enclosure, "check", node, onFailure);
    const body = this.#addStatement(node.body, leave, inner);
    const hasCheck = inner.targets!.isUsed;
    if (hasCheck) return [body];
    // Even without a check, the lowered text for the type checker has one `if (condition) break`. TypeScript then takes
    // the handler for reachable, and the graph must agree with it.
    return [body, this.#addPoint("interrupt", node.body, [onFailure])];
  }

  /** Adds an `if`, with its `repeat` clauses if it has any. Returns the point of the first test. */
  #addBranches(node: t.IfStatement | RepeatStatement, leave: Point, enclosure: Enclosure): Point {
    const otherwise = node.alternate ? this.#addStatement(node.alternate, leave, enclosure) : leave;
    let next = leave;
    if (node.type === "RepeatStatement") {
      for (const clause of node.repeats.toReversed()) {
        const body = this.#addStatement(clause.body, next, enclosure);
        next = this.#addPoint("test", node.test, [body, otherwise], clause);
      }
    }
    const consequent = this.#addStatement(node.consequent, next, enclosure);
    return this.#addEvaluation("test", node.test, [consequent, otherwise], enclosure);
  }

  #addSwitch(node: t.SwitchStatement, leave: Point, enclosure: Enclosure): Point {
    const inner = withTarget(enclosure, "break", node, leave);
    const hasDefault = node.cases.some(({ test }) => !test);
    const entries = hasDefault ? [] : [leave];
    // Each case falls through to the one after it.
    let next = leave;
    for (const switchCase of node.cases.toReversed()) {
      next = this.#addStatement(switchCase, next, inner);
      entries.push(switchCase.test ? this.#addEvaluation("run", switchCase.test, [next], enclosure) : next);
    }
    return this.#addEvaluation("run", node.discriminant, entries, enclosure);
  }

  /** Adds a loop, and sets `ownPoints.choice`. `labels` are the labels on the loop, for `continue label`. */
  #addLoop(node: t.Loop, ownPoints: StatementPoints, enclosure: Enclosure, labels: string[]): Point {
    const { leave } = ownPoints;
    const isDoWhile = node.type === "DoWhileStatement";
    // This point leads back to the top of the loop. The top does not exist yet, so the successor is set below.
    const backEdge = this.#addPoint("skim", node, []);
    const afterBody = isDoWhile ? this.#addNextIteration(node, backEdge, leave, node) : backEdge;

    let inner = withTarget(enclosure, "break", node, leave);
    // `continue>` jumps only when there is no next iteration, and then it leaves the loop.
    inner = withTarget(inner, "continue>", node, leave);
    inner = withTarget(inner, "continue", node, afterBody);
    for (const label of labels) inner = withTarget(inner, `continue ${label}`, node, afterBody);

    const body = this.#addStatement(node.body, afterBody, inner);
    ownPoints.choice = isDoWhile ? afterBody : this.#addNextIteration(node, body, leave);
    const top = isDoWhile ? body : ownPoints.choice;
    backEdge.next = [top];

    const entries = [top];
    forEachChild(node, (child, key) => {
      if (key !== "body") this.#addNestedBlocks(child, enclosure, entries);
    });
    return this.#addPoint("skim", node, entries);
  }

  /**
   * Adds the decision whether a loop runs once more. Returns `onContinue` itself for `for (;;)` and `while (true)`.
   * For `site`, see `Point.site`.
   */
  #addNextIteration(loop: t.Loop, onContinue: Point, onEnd: Point, site?: Node): Point {
    if (isIteratingLoop(loop)) return this.#addPoint("assign", loop.left, [onContinue, onEnd]);
    const test = loopTestOf(loop);
    return test ? this.#addPoint("test", test, [onContinue, onEnd], site) : onContinue;
  }

  /** Adds a `continue>`: the loop's update and test, after which control goes on in place or leaves the loop. */
  #addContinueHere(site: Node, leave: Point, enclosure: Enclosure): Point {
    const loop = findJumpTarget(enclosure.targets, "continue>")?.target.node as t.Loop | undefined;
    if (!loop) return leave;
    const onEnd = this.#addJump("continue>", enclosure)[0]!;
    const decision = this.#addNextIteration(loop, leave, onEnd, site);
    return loop.type === "ForStatement" && loop.update ? this.#addPoint("run", loop.update, [decision]) : decision;
  }

  /** Adds JavaScript's own `try`. Anything in it may throw, so its `catch` and `finally` are reached from its start. */
  #addTry(node: t.TryStatement, leave: Point, enclosure: Enclosure): Point[] {
    const { block, handler, finalizer } = node;
    const interruptions: Point[] = [];
    let next = leave;
    if (finalizer) {
      // After an exception or a jump, control does not go on behind the `finally`, so that case gets a copy that leads
      // nowhere. No copy is made within a copy, since the graph would grow exponentially.
      const abruptCopy = enclosure.isAbrupt
        ? undefined
        : this.#addStatement(finalizer, undefined, { ...enclosure, isAbrupt: true });
      next = this.#addStatement(finalizer, leave, enclosure);
      interruptions.push(this.#addPoint("interrupt", node, [abruptCopy ?? next]));
      enclosure = withTarget(enclosure, "finally", finalizer, next);
    }
    if (handler) {
      const body = this.#addStatement(handler.body, next, enclosure);
      const entry = handler.param ? this.#addEvaluation("run", handler.param, [body], enclosure) : body;
      interruptions.push(this.#addPoint("interrupt", block, [entry]));
    }
    return [this.#addStatement(block, next, enclosure), ...interruptions];
  }
}

/** Returns the enclosure with one more target: the statement `node` sends the jumps called `name` to the point `to`. */
function withTarget({ targets, isAbrupt }: Enclosure, name: string, node: Node, to: Point): Enclosure {
  return { targets: { name, node, to, outer: targets }, isAbrupt };
}

const graphsByRoot = new WeakMap<Node, FlowGraph>();

/** Returns the cached graph of the function, static block, namespace or program in which a statement runs. */
export function graphAround(statement: Path): FlowGraph {
  const { node: root } = ancestryOf(statement).find(isFlowRoot)!;
  const isFunctionBody = root.type === "BlockStatement";
  if (!graphsByRoot.has(root)) graphsByRoot.set(root, new FlowGraph(root, isFunctionBody));
  return graphsByRoot.get(root)!;
}

/** Whether the node has a graph of its own: a program, a static block, or the body of a namespace or a function. */
export function isFlowRoot(path: Path): boolean {
  const { type } = path.node;
  if (type === "Program" || type === "StaticBlock" || type === "TSModuleBlock") return true;
  // The inner block of `static { { … } }` is also behind a jump boundary, but it is only a statement in a list.
  return type === "BlockStatement" && !isInSameFunction(path) && !statementListOf(path.parent!.node);
}

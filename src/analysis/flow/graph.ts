// The one model of control flow. Every question about where control can go is a search in this graph.
import type * as t from "@babel/types";
import { forEachChild, type BreakIfStatement, type Node, type RepeatStatement } from "../../syntax/nodes.ts";
import { isIteratingLoop, isJumpBoundary, listOf, testOf } from "../kinds.ts";
import { ancestryOf, isInSameFunction, type Path } from "../paths.ts";
import { stepsOf } from "../steps.ts";
import { findExit, nameOfExit, type Exit } from "./jumps.ts";
import type { Point } from "./point.ts";

export interface StatementPoints {
  leave: Point;
  /** For a statement that branches: where it chooses. */
  choice?: Point;
  /** For a jump: where it arrives, unless that is outside the graph. */
  target?: Point;
}

interface Enclosure {
  exits: Exit | undefined;
  /** This is the copy of a `finally` block that runs after an exception or a jump. */
  isAbrupt: boolean;
}

/** The control flow in one statement or body. Functions inside it have graphs of their own. */
export class FlowGraph {
  /** Built backwards: each point comes after those that follow it, except where a loop goes round. */
  readonly points: Point[] = [];
  readonly start: Point;
  readonly end: Point;
  readonly #statements = new Map<Node, StatementPoints>();
  readonly #checked = new Set<Node>();

  /** If `root` is a function's body, a `return` leads to the end too. */
  constructor(root: Node, isFunctionBody = false) {
    this.end = this.#add("leave", root, []);
    const around: Enclosure = { exits: undefined, isAbrupt: false };
    this.start = this.#statement(root, this.end, isFunctionBody ? withExit(around, "return", root, this.end) : around);
  }

  pointsOf(statement: Node): StatementPoints {
    return this.#statements.get(statement)!;
  }

  #add(kind: Point["kind"], node: Node, next: Point[], site?: Node): Point {
    const point = { kind, node, next, site };
    this.points.push(point);
    return point;
  }

  /** Gives the statement's first point. `labels` are those written before it. */
  #statement(node: Node, next: Point | undefined, around: Enclosure, labels: string[] = []): Point {
    const isChecked = node.type === "MarkedStatement" || this.#checked.has(node);
    const after = next && (isChecked ? this.#check(node, next, around) : next);
    const own: StatementPoints = { leave: this.#add("leave", node, after ? [after] : []) };
    this.#statements.set(node, own);

    // A label belongs to the statement itself, so the check of a mark comes after a jump to it.
    if (node.type === "LabeledStatement" || node.type === "MarkedStatement") {
      const all = node.type === "LabeledStatement" ? [...labels, node.label.name] : labels;
      return this.#add("enter", node, [this.#statement(node.body, own.leave, around, all)]);
    }
    for (const label of labels) around = withExit(around, `break ${label}`, node, own.leave);
    return this.#add("enter", node, this.#inside(node, own, around, labels));
  }

  #inside(node: Node, own: StatementPoints, around: Enclosure, labels: string[]): Point[] {
    const { leave } = own;
    const list = listOf(node);
    if (list) return [list.reduceRight((next, statement) => this.#statement(statement, next, around), leave)];

    switch (node.type) {
      case "IfStatement":
      case "RepeatStatement":
        return [(own.choice = this.#branches(node, leave, around))];
      case "SwitchStatement":
        return [(own.choice = this.#switch(node, leave, around))];
      case "DoWhileStatement":
      case "ForInStatement":
      case "ForOfStatement":
      case "ForStatement":
      case "WhileStatement":
        return [this.#loop(node, own, around, labels)];
      case "TryStatement":
        return this.#try(node, leave, around);
      case "WithStatement":
        return [this.#evaluate("run", node.object, [this.#statement(node.body, leave, around)], around)];
      case "BreakIfStatement":
        return this.#block(node, leave, around);
      case "ContinueHereStatement":
        return [this.#continueHere(node, leave, around)];
      case "BreakStatement":
      case "ContinueStatement":
      case "ReturnStatement": {
        const name = nameOfExit(node);
        own.target = findExit(around.exits, name)?.exit.to;
        return [this.#evaluate("run", node, this.#jump(name, around), around)];
      }
      default:
        return [this.#evaluate("run", node, node.type === "ThrowStatement" ? [] : [leave], around)];
    }
  }

  /** A `do` expression, or code that recovery has skipped, may hold statements that jump out of it. */
  #evaluate(kind: Point["kind"], node: Node, next: Point[], around: Enclosure): Point {
    const point = this.#add(kind, node, next);
    const hidden = this.#hiddenIn(node, around);
    return hidden.length > 0 ? this.#add("skim", node, [point, ...hidden]) : point;
  }

  #hiddenIn(node: Node, around: Enclosure, found: Point[] = []): Point[] {
    if (!around.exits) return found;
    forEachChild(node, (child, key) => {
      if (isJumpBoundary(node, key)) return;
      if (child.type !== "BlockStatement") this.#hiddenIn(child, around, found);
      else found.push(this.#add("interrupt", node, [this.#statement(child, undefined, around)]));
    });
    return found;
  }

  /** A jump out of the graph leads nowhere. */
  #jump(name: string, around: Enclosure): Point[] {
    const found = findExit(around.exits, name);
    if (!found) return [];
    return [found.finalizers.reduceRight((next, finalizer) => this.#add("skim", finalizer, [next]), found.exit.to)];
  }

  #check(site: Node, next: Point, around: Enclosure): Point {
    const block = findExit(around.exits, "check")?.exit;
    if (!block) return next;
    block.isUsed = true;
    return this.#add("test", (block.node as BreakIfStatement).test, [...this.#jump("check", around), next], site);
  }

  #block(node: BreakIfStatement, leave: Point, around: Enclosure): Point[] {
    for (const { checked, statements } of stepsOf(node)) if (checked) this.#checked.add(statements.at(-1)!);
    const failed = node.handler ? this.#statement(node.handler.body, leave, around) : leave;
    const inner = withExit(around, "check", node, failed);
    const body = this.#statement(node.body, leave, inner);
    // The checker's text shows a condition that nothing checks, so TypeScript thinks that it can end the block.
    return inner.exits!.isUsed ? [body] : [body, this.#add("interrupt", node.body, [failed])];
  }

  #branches(node: t.IfStatement | RepeatStatement, leave: Point, around: Enclosure): Point {
    const otherwise = node.alternate ? this.#statement(node.alternate, leave, around) : leave;
    const rest = (node.type === "RepeatStatement" ? node.repeats : []).reduceRight(
      (next, clause) => this.#add("test", node.test, [this.#statement(clause.body, next, around), otherwise], clause),
      leave,
    );
    return this.#evaluate("test", node.test, [this.#statement(node.consequent, rest, around), otherwise], around);
  }

  #switch(node: t.SwitchStatement, leave: Point, around: Enclosure): Point {
    const inner = withExit(around, "break", node, leave);
    const entries = node.cases.every(({ test }) => test) ? [leave] : [];
    let next = leave;
    for (const one of node.cases.toReversed()) {
      next = this.#statement(one, next, inner);
      entries.push(one.test ? this.#evaluate("run", one.test, [next], around) : next);
    }
    return this.#evaluate("run", node.discriminant, entries, around);
  }

  #loop(node: t.Loop, own: StatementPoints, around: Enclosure, labels: string[]): Point {
    const { leave } = own;
    const isDo = node.type === "DoWhileStatement";
    const wayBack = this.#add("skim", node, []);
    const afterBody = isDo ? this.#nextIteration(node, wayBack, leave, node) : wayBack;

    let inner = withExit(withExit(around, "break", node, leave), "continue>", node, leave);
    for (const name of ["continue", ...labels.map((label) => `continue ${label}`)]) {
      inner = withExit(inner, name, node, afterBody);
    }
    const body = this.#statement(node.body, afterBody, inner);
    own.choice = isDo ? afterBody : this.#nextIteration(node, body, leave);
    wayBack.next = [isDo ? body : own.choice];

    const entries = [...wayBack.next];
    forEachChild(node, (child, key) => void (key === "body" || this.#hiddenIn(child, around, entries)));
    return this.#add("skim", node, entries);
  }

  #nextIteration(loop: t.Loop, goOn: Point, stop: Point, site?: Node): Point {
    if (isIteratingLoop(loop)) return this.#add("assign", loop.left, [goOn, stop]);
    const test = testOf(loop);
    return test ? this.#add("test", test, [goOn, stop], site) : goOn;
  }

  #continueHere(site: Node, leave: Point, around: Enclosure): Point {
    const loop = findExit(around.exits, "continue>")?.exit.node as t.Loop | undefined;
    if (!loop) return leave;
    const next = this.#nextIteration(loop, leave, this.#jump("continue>", around)[0]!, site);
    return loop.type === "ForStatement" && loop.update ? this.#add("run", loop.update, [next]) : next;
  }

  #try(node: t.TryStatement, leave: Point, around: Enclosure): Point[] {
    const { block, handler, finalizer } = node;
    const interruptions: Point[] = [];
    let next = leave;
    if (finalizer) {
      // After an exception or a jump, the `finally` does not lead on. Copies in copies would grow exponentially.
      const copy = around.isAbrupt ? undefined : this.#statement(finalizer, undefined, { ...around, isAbrupt: true });
      next = this.#statement(finalizer, leave, around);
      interruptions.push(this.#add("interrupt", node, [copy ?? next]));
      around = withExit(around, "finally", finalizer, next);
    }
    if (handler) {
      const body = this.#statement(handler.body, next, around);
      const entry = handler.param ? this.#evaluate("run", handler.param, [body], around) : body;
      interruptions.push(this.#add("interrupt", block, [entry]));
    }
    return [this.#statement(block, next, around), ...interruptions];
  }
}

function withExit({ exits, isAbrupt }: Enclosure, name: string, node: Node, to: Point): Enclosure {
  return { exits: { name, node, to, outer: exits }, isAbrupt };
}

const graphs = new WeakMap<Node, FlowGraph>();

/** The graph of the function, static block, namespace or program in which a statement runs. */
export function graphAround(statement: Path): FlowGraph {
  const { node } = ancestryOf(statement).find(isFlowRoot)!;
  if (!graphs.has(node)) graphs.set(node, new FlowGraph(node, node.type === "BlockStatement"));
  return graphs.get(node)!;
}

export function isFlowRoot(path: Path): boolean {
  const { type } = path.node;
  if (type === "Program" || type === "StaticBlock" || type === "TSModuleBlock") return true;
  return type === "BlockStatement" && !isInSameFunction(path) && !listOf(path.parent!.node);
}

import type { ParseSession } from "../syntax/base-parser.ts";
import { Errors, isOurs, MAX_COPIED_LENGTH, MAX_NESTING, type Locator, type Problem } from "../syntax/errors.ts";
import { lastAtOrBefore } from "../syntax/lines.ts";
import { forEachChild, spanOf, type Node, type Span } from "../syntax/nodes.ts";
import type { Form } from "./forms.ts";
import type { Names } from "./names.ts";
import type { CopiedCode, Scope } from "./scope/shadowing.ts";
import { atFunctionStart, inside, type Surroundings } from "./surroundings.ts";
import { leadTo, trailTo, type Trail } from "./form-paths.ts";

type Visitor<T extends Node> = (walk: Walk, trail: Trail<T>, around: Surroundings) => void;
export type Visitors = { [T in Node as T["type"]]?: Visitor<T> };

const SPELLINGS = { breakIf: "break if", mark: "try", repeat: "repeat", continueHere: "continue>" };

/** One pass over a file, and what the visitors of all forms share. */
export class Walk {
  readonly forms: Form[] = [];
  readonly locator: Locator;
  readonly mayHoldForm: (node: Node) => boolean;
  #copiedLength = 0;

  /** Problems go to `errors` if it is given, and are thrown otherwise. */
  constructor(
    private readonly visitors: Visitors,
    session: ParseSession,
    readonly names: Names,
    private readonly errors: SyntaxError[] | undefined,
  ) {
    this.locator = session.locator;
    this.mayHoldForm = formFinder(session);
  }

  start(program: Trail): void {
    this.visit(program, atFunctionStart({}));
  }

  visit(trail: Trail, around: Surroundings): void {
    const visitor = this.visitors[trail.node.type] as Visitor<Node> | undefined;
    if (visitor) visitor(this, trail, around);
    else this.visitChildren(trail, around);
  }

  visitChildren(trail: Trail, around: Surroundings, only?: (key: string) => boolean): void {
    const { node } = trail;
    forEachChild(node, (child, key, previous) => {
      if ((only && !only(key)) || !this.mayHoldForm(child)) return;
      this.visit(trailTo(child, key, trail, previous), inside(node, key, around));
    });
  }

  add(form: Form, trail: Trail): void {
    this.forms.push(form);
    leadTo(form, trail);
  }

  report(at: Node, problem: Problem): void {
    const error = this.locator.errorAt(spanOf(at).start, problem);
    if (!this.errors || problem.reasonCode === "LimitExceeded") throw error;
    this.errors.push(error);
  }

  hasErrorIn({ start, end }: Span): boolean {
    return !!this.errors?.some((error) => isOurs(error) && start <= error.pos && error.pos < end);
  }

  checkDepth(form: Node, { depth }: Surroundings): void {
    if (depth >= MAX_NESTING) this.report(form, Errors.TooDeep);
  }

  countCopies(length: number, form: Node): void {
    this.#copiedLength += length;
    if (this.#copiedLength > MAX_COPIED_LENGTH) this.report(form, Errors.TooManyCopies);
  }

  checkCopy(copied: CopiedCode, checkpoint: Node, scope: Scope | undefined, form: Node): void {
    this.countCopies(copied.length, form);
    const shadowing = copied.shadowingAt(scope, this.locator);
    if (shadowing) this.report(checkpoint, shadowing);
  }

  /** Refuses the forms, found since `firstIndex`, that stand in one of the copied expressions. */
  refuseFormsIn(expressions: Node[], firstIndex: number): void {
    for (const expression of expressions.filter(this.mayHoldForm)) {
      const { start, end } = spanOf(expression);
      for (const { kind, node } of this.forms.slice(firstIndex)) {
        if (kind === "loop" || kind === "result" || spanOf(node).start < start || spanOf(node).end > end) continue;
        this.report(node, Errors.ConstructInCondition(SPELLINGS[kind]));
        break;
      }
    }
  }

  /** Visits the `test` of a form that copies it. */
  visitTest(trail: Trail<Node & { test: Node }>, around: Surroundings): void {
    const firstIndex = this.forms.length;
    this.visitChildren(trail, around, (key) => key === "test");
    this.refuseFormsIn([trail.node.test], firstIndex);
  }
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

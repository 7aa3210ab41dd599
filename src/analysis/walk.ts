import type { ParseSession } from "../syntax/base-parser.ts";
import { Errors, isOurError, MAX_COPIED_LENGTH, MAX_NESTING, type Locator, type Problem } from "../syntax/errors.ts";
import { lastAtOrBefore } from "../syntax/lines.ts";
import { forEachChild, spanOf, type Node, type Span } from "../syntax/nodes.ts";
import type { Form } from "./forms.ts";
import type { Names } from "./names.ts";
import type { CopiedCode, Scope } from "./scope/shadowing.ts";
import { atFunctionStart, surroundingsOfChild, type Surroundings } from "./surroundings.ts";
import { attachForm, createFormPath, type FormPath } from "./form-paths.ts";

/** A visitor handles one node, and must itself visit the node's children. */
type Visitor<T extends Node> = (walk: Walk, path: FormPath<T>, surroundings: Surroundings) => void;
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
    this.mayHoldForm = createFormFilter(session);
  }

  start(program: FormPath): void {
    this.visit(program, atFunctionStart({}));
  }

  visit(path: FormPath, surroundings: Surroundings): void {
    const visitor = this.visitors[path.node.type] as Visitor<Node> | undefined;
    if (visitor) visitor(this, path, surroundings);
    else this.visitChildren(path, surroundings);
  }

  /** Visits the children that may hold a form. With `acceptsKey`, only the fields that it accepts are visited. */
  visitChildren(path: FormPath, surroundings: Surroundings, acceptsKey?: (key: string) => boolean): void {
    const { node } = path;
    forEachChild(node, (child, key, previous) => {
      if (acceptsKey && !acceptsKey(key)) return;
      if (!this.mayHoldForm(child)) return;
      this.visit(createFormPath(child, key, path, previous), surroundingsOfChild(node, key, surroundings));
    });
  }

  add(form: Form, path: FormPath): void {
    this.forms.push(form);
    attachForm(form, path);
  }

  report(at: Node, problem: Problem): void {
    const error = this.locator.errorAt(spanOf(at).start, problem);
    if (!this.errors || problem.reasonCode === "LimitExceeded") throw error;
    this.errors.push(error);
  }

  hasErrorIn({ start, end }: Span): boolean {
    if (!this.errors) return false;
    return this.errors.some((error) => isOurError(error) && start <= error.pos && error.pos < end);
  }

  checkDepth(form: Node, { depth }: Surroundings): void {
    if (depth >= MAX_NESTING) this.report(form, Errors.TooDeep);
  }

  countCopies(length: number, form: Node): void {
    this.#copiedLength += length;
    if (this.#copiedLength > MAX_COPIED_LENGTH) this.report(form, Errors.TooManyCopies);
  }

  /**
   * Counts one copy of `copied` for `form`, and reports at `marker` if a name that the copy uses is shadowed in
   * `scope`, where the copy will stand.
   */
  checkCopy(copied: CopiedCode, marker: Node, scope: Scope | undefined, form: Node): void {
    this.countCopies(copied.length, form);
    const shadowing = copied.findShadowing(scope, this.locator);
    if (shadowing) this.report(marker, shadowing);
  }

  /** Refuses the forms, found since `firstIndex`, that stand in one of the copied expressions. */
  refuseFormsIn(expressions: Node[], firstIndex: number): void {
    for (const expression of expressions.filter(this.mayHoldForm)) {
      const { start, end } = spanOf(expression);
      for (const { kind, node } of this.forms.slice(firstIndex)) {
        // A loop is a form only through its `continue>`, which is reported instead.
        if (kind === "loop" || kind === "result") continue;
        if (spanOf(node).start < start || spanOf(node).end > end) continue;
        this.report(node, Errors.ConstructInCondition(SPELLINGS[kind]));
        break;
      }
    }
  }

  /** Visits the condition of a block or a `repeat` chain, and refuses the forms in it. */
  visitTest(path: FormPath<Node & { test: Node }>, surroundings: Surroundings): void {
    const firstIndex = this.forms.length;
    this.visitChildren(path, surroundings, (key) => key === "test");
    this.refuseFormsIn([path.node.test], firstIndex);
  }
}

/** Makes `Walk.mayHoldForm`, which tests whether a node's span includes an offset where the parser saw a form. */
function createFormFilter({ ourSyntaxOffsets, sawDecorator }: ParseSession): (node: Node) => boolean {
  const offsets = Uint32Array.from(ourSyntaxOffsets).sort();
  const offsetAt = (index: number): number => offsets[index]!;
  return (node) => {
    // A decorator can lie outside the span of the node that holds it, so spans prove nothing in such a file.
    if (sawDecorator) return true;
    const { start, end } = spanOf(node);
    const lastBeforeEnd = lastAtOrBefore(offsets.length, offsetAt, end - 1);
    return lastBeforeEnd >= 0 && offsetAt(lastBeforeEnd) >= start;
  };
}

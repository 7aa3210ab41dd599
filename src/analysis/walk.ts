// Walks a file to find its forms. The walk skips every subtree in which the parser saw no form.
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

/** How an error message names each kind of form. */
const SPELLINGS = { breakIf: "break if", mark: "try", repeat: "repeat", continueHere: "continue>" };

/** One pass over a file, with the state and the checks that the visitors of all forms share. */
export class Walk {
  /** The forms found so far, outer ones first. */
  readonly forms: Form[] = [];
  readonly locator: Locator;
  /** Returns false only for a node that is sure not to be or contain a form. */
  readonly mayHoldForm: (node: Node) => boolean;
  /** How many characters lowering will copy for the forms found so far. */
  #copiedLength = 0;

  /** Problems are appended to `errors` if it is given, and thrown otherwise. */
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

  /** Reports a problem at the start of a node. An exceeded limit is thrown even when errors are being collected. */
  report(at: Node, problem: Problem): void {
    const error = this.locator.errorAt(spanOf(at).start, problem);
    if (!this.errors || problem.reasonCode === "LimitExceeded") throw error;
    this.errors.push(error);
  }

  /** Whether an error about our syntax has been collected within the span. */
  hasErrorIn({ start, end }: Span): boolean {
    if (!this.errors) return false;
    return this.errors.some((error) => isOurError(error) && start <= error.pos && error.pos < end);
  }

  /** Throws if the form is nested too deeply. */
  checkDepth(form: Node, { depth }: Surroundings): void {
    if (depth >= MAX_NESTING) this.report(form, Errors.TooDeep);
  }

  /** Counts `length` more copied characters, and throws at `form` if the file's total exceeds the limit. */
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

  /**
   * Reports the first form in each of these expressions, since lowering copies them and cannot copy a form.
   * A `try.result` is allowed. Only the entries of `forms` from `firstIndex` on are searched.
   */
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

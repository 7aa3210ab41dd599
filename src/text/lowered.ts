import type { Form } from "../analysis/forms.ts";
import { withBreakpoints, type MapUse } from "../maps/breakpoints.ts";
import type { PlacedError } from "../syntax/errors.ts";
import { lastAtOrBefore } from "../syntax/lines.ts";
import type { Span } from "../syntax/nodes.ts";
import { keepsForms, type Leeway, type SourceEdit } from "./editing/keeps-forms.ts";
import { ownFixesFor, type OwnFix } from "./editing/quick-fixes.ts";
import { insertComment } from "./edits/insert-comment.ts";
import type { Rendered } from "./edits/render.ts";
import {
  blockPartsOf,
  extentsOf,
  handlerResultsIn,
  type BlockParts,
  type FormExtent,
  type HandlerResult,
} from "./mapping/extents.ts";
import { placeFindings, type Finding, type PlacedFinding } from "./mapping/diagnostics.ts";
import { GeneratedNames } from "./mapping/generated-names.ts";
import { markersOf, type Marker } from "./mapping/markers.ts";
import { segmentAt, segmentsIn } from "./mapping/segments.ts";
import { mappingsOf, sourceMapOf, type SourceMap } from "./mapping/source-map.ts";
import { ToLowered } from "./mapping/to-lowered.ts";
import { ToSource } from "./mapping/to-source.ts";
import { leavesAGuess } from "./reading/errors.ts";
import type { Reading } from "./reading/analyze-file.ts";

/** Lowered text, which knows its own way back. Offsets are those of `code`, unless a comment names the source. */
export class Lowered {
  readonly code: string;
  readonly toSource: ToSource;
  readonly #rendered: Rendered;
  readonly #read: () => Reading | undefined;
  #knownReading: Reading | undefined;
  #blocks: BlockParts[] | undefined;
  #toLowered: ToLowered | undefined;
  #names: GeneratedNames | undefined;
  #extents: FormExtent[] | undefined;

  /**
   * `errors` are those that no other tool would report. There are none unless they were tolerated. With `names`, only
   * questions about the forms call `read`.
   */
  constructor(
    readonly source: string,
    rendered: Rendered,
    readonly errors: PlacedError[],
    read: () => Reading | undefined = () => undefined,
    names?: GeneratedNames,
  ) {
    this.code = rendered.code;
    this.toSource = new ToSource(rendered, source);
    this.#rendered = rendered;
    this.#read = read;
    this.#names = names;
  }

  get #reading(): Reading | undefined {
    return (this.#knownReading ??= this.#read());
  }

  get #forms(): Form[] {
    return this.#reading?.analysis.forms ?? [];
  }

  get toLowered(): ToLowered {
    return (this.#toLowered ??= new ToLowered(this.#rendered, this.source));
  }

  get names(): GeneratedNames {
    return (this.#names ??= new GeneratedNames(this.code, this.#reading?.analysis));
  }

  /** The forms in the source, outermost first. */
  get extents(): FormExtent[] {
    return (this.#extents ??= extentsOf(this.#forms));
  }

  /** The parts of each block in the source, outermost first. */
  get blocks(): BlockParts[] {
    return (this.#blocks ??= blockPartsOf(this.#forms));
  }

  /** For one of `errors`. */
  fixesFor(error: PlacedError): OwnFix[] {
    return this.#reading ? ownFixesFor(this.#reading, error) : [];
  }

  /** Part of the source was skipped or guessed, so what other tools say may only be the echo of our error. */
  get isMalformed(): boolean {
    return this.errors.some(leavesAGuess);
  }

  markers(): Marker[] {
    return markersOf(this.source, this.#forms, this.#rendered);
  }

  /** Those in a span of the source. */
  handlerResultsIn(span: Span): HandlerResult[] {
    return handlerResultsIn(this.#forms, span);
  }

  sourceMap(url: string, use: MapUse): SourceMap {
    return sourceMapOf(withBreakpoints(mappingsOf(this.#rendered, this.source), this.#forms, use), this.source, url);
  }

  placeFindings<T>(items: readonly T[], describe: (item: T) => Finding): PlacedFinding<T>[] {
    return placeFindings(this.#rendered, this.toSource, items, describe);
  }

  /** A tool's message about a span, with the user's words in place of ours. */
  reword(message: string, about: Span): string {
    const theirs = segmentAt(this.#rendered, about.start).role === "standIn" && this.toSource.span(about);
    const [from, to] = [this.code.slice(about.start, about.end), theirs && this.source.slice(theirs.start, theirs.end)];
    return this.names.inSourceTerms(to ? message.replaceAll(from, () => to) : message);
  }

  /** `edits` are for the source, in order, and do not overlap. */
  keepsForms(edits: SourceEdit[], leeway: Leeway): boolean {
    return !this.#reading || keepsForms(this.#reading, edits, leeway);
  }

  isCopyAt(offset: number): boolean {
    return segmentAt(this.#rendered, offset).copy !== undefined;
  }

  /** Whether lowering has changed nothing in the span, nor right beside it. */
  isUnchanged({ start, end }: Span): boolean {
    return segmentsIn(this.#rendered, { start: start - 1, end: end + 1 }).every(({ role }) => role === "kept");
  }

  /** The copies of conditions and tests that a span holds or touches, in order. */
  copiesIn(span: Span): Span[] {
    return segmentsIn(this.#rendered, span).flatMap(({ copy, start, end }) => (copy ? { start, end } : []));
  }

  /** In a copy of a condition that uses `try.result`: the source of the step that it checks. */
  stepCheckedAt(offset: number): Span | undefined {
    return segmentAt(this.#rendered, offset).copy?.step?.statement;
  }

  /** The start of the last generated statement, such as a check, that is not after `offset`. */
  generatedStatementUpTo(offset: number): number | undefined {
    const starts = this.#rendered.statementStarts ?? [];
    return starts[lastAtOrBefore(starts.length, (i) => starts[i]!, offset)];
  }

  /** The same text with a one-line block comment somewhere in generated code. */
  withComment(comment: string): Lowered {
    return new Lowered(this.source, insertComment(this.#rendered, comment), this.errors, this.#read);
  }
}

export function unchanged(source: string, errors: PlacedError[] = []): Lowered {
  const whole = { start: 0, end: source.length };
  return new Lowered(source, { code: source, segments: [{ ...whole, role: "kept", source: whole }] }, errors);
}

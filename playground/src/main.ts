import { addressHasLink, readAddress, writeAddress } from "./address.ts";
import { compileProgram, type Compilation, type Style } from "./compilation.ts";
import { CompiledPane } from "./compiled-pane.ts";
import { ConsolePane } from "./console-pane.ts";
import { element } from "./dom.ts";
import { currentDraft, currentEntry, latestDraft, markDraftAsLatest, saveDraft } from "./drafts.ts";
import { editable, Editor } from "./editor.ts";
import { examples } from "./examples.ts";
import { unfold, unfoldOnUse } from "./folding.ts";
import { grammarsWithForms } from "./language/support.ts";
import { LinkError } from "./link.ts";
import type { Language, Program } from "./program.ts";

const exampleMenu = element<HTMLSelectElement>("example");
const languageMenu = element<HTMLSelectElement>("language");
const ejectedChoice = element<HTMLInputElement>("ejected");
const notice = element("notice");

const source = new Editor(
  element("source"),
  "Source code",
  grammarsWithForms,
  editable(({ docChanged, selectionSet }) => {
    // CodeMirror allows no new change while it reports one.
    if (docChanged) onEdit();
    else if (selectionSet && pendingRefresh === undefined) queueMicrotask(followCursor);
  }),
);
const goToLine = (line: number): void => source.goToLine(line);
const compiledPane = new CompiledPane(goToLine, switchToTypeScript);
const consolePane = new ConsolePane(goToLine);

let compilation: Compilation;
let pendingRefresh: number | undefined;

const currentProgram = (): Program => ({ source: source.text, language: languageMenu.value as Language });
const currentStyle = (): Style => (ejectedChoice.checked ? "eject" : "run");
const currentExample = (): string | undefined => examples.find((example) => example.source === source.text)?.title;

function onEdit(): void {
  saveDraft(currentProgram());
  clearTimeout(pendingRefresh);
  pendingRefresh = window.setTimeout(afterEdit, 100);
}

function afterEdit(): void {
  notice.textContent = "";
  refresh();
  updateAddress();
}

function updateAddress(): void {
  const draft = currentDraft();
  if (draft) writeAddress(draft).catch(showLinkError);
}

function refresh(): void {
  clearTimeout(pendingRefresh);
  pendingRefresh = undefined;
  const program = currentProgram();
  source.language = program.language;
  exampleMenu.value = currentExample() ?? "";

  compilation = compileProgram(program, "run");
  source.underline(compilation.problem);
  compiledPane.show(compilation, currentStyle());
  unfold("compiled");
  followCursor();
}

function followCursor(): void {
  const { markers } = compilation;
  const active = markers.find(({ start, end }) => start <= source.cursor && source.cursor <= end);
  source.mark({ marker: markers, "active-marker": active ? [active] : [] });
  if (active) unfold("compiled");
  compiledPane.follow(source.text, source.cursor, active);
}

function switchView(): void {
  if (pendingRefresh !== undefined) afterEdit();
  else refresh();
}

function show(program: Program): void {
  languageMenu.value = program.language;
  source.open(program.source);
  notice.textContent = "";
  compiledPane.reset();
  consolePane.reset();
  refresh();
  goToSyntax();
}

/** A small screen has room for only a few lines, which should be those with the syntax. */
function goToSyntax(): void {
  const [first, ...others] = compilation.markers.toSorted((a, b) => a.start - b.start);
  if (!first) return;
  const last = others.at(-1) ?? first;
  source.cursor = first.start;
  source.reveal({ start: first.start, end: last.end });
}

function saveAndShow(program: Program): void {
  saveDraft(program);
  show(program);
}

function openExample(): void {
  const example = examples.find(({ title }) => title === exampleMenu.value)!;
  const leavesOwnCode = currentExample() === undefined;
  if (leavesOwnCode) history.pushState(null, "");
  saveAndShow(example);
  updateAddress();
  if (leavesOwnCode) notice.textContent = "The browser's Back button returns to your own code.";
}

/** Opens the program of the current history entry. A draft comes first, since the address may be behind it. */
function openEntry(): void {
  const draft = addressHasLink() ? currentDraft() : (currentDraft() ?? latestDraft());
  if (draft) {
    saveAndShow(draft);
    updateAddress();
  } else if (addressHasLink()) {
    openLink().catch(showLinkError);
  } else {
    saveAndShow(examples[0]!);
  }
}

async function openLink(): Promise<void> {
  const entry = currentEntry();
  const program = await readAddress();
  // The user may have gone Back while the link was unpacked.
  if (currentEntry() === entry) saveAndShow(program);
}

function changeLanguage(): void {
  saveDraft(currentProgram());
  afterEdit();
}

function switchToTypeScript(): void {
  languageMenu.value = "ts";
  changeLanguage();
  source.focus();
}

function showLinkError(error: unknown): void {
  if (!(error instanceof LinkError)) throw error;
  notice.textContent = error.message;
}

async function share(): Promise<void> {
  if (pendingRefresh !== undefined) refresh();
  const program = currentProgram();
  saveDraft(program);
  const link = await writeAddress(program);
  try {
    await navigator.clipboard.writeText(link);
    notice.textContent = "Link copied. It holds the source itself, and opening it runs nothing.";
  } catch {
    notice.textContent = "The link is in the address bar; copy it from there.";
  }
}

function run(): void {
  if (pendingRefresh !== undefined) afterEdit();
  consolePane.run(compilation);
  unfold("console");
}

exampleMenu.append(
  Object.assign(new Option("Your own code", ""), { hidden: true, disabled: true }),
  ...examples.map(({ title }) => new Option(title)),
);
exampleMenu.addEventListener("change", openExample);
languageMenu.addEventListener("change", changeLanguage);
element("views").addEventListener("change", switchView);
element("run").addEventListener("click", run);
element("share").addEventListener("click", () => void share().catch(showLinkError));
addEventListener("popstate", openEntry);
// Of several tabs, the reference must lead back to the one that the user came from.
for (const event of ["focus", "focusin", "pointerdown"]) addEventListener(event, markDraftAsLatest);
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  run();
});
unfoldOnUse();

// The example stays if the link is damaged.
show(examples[0]!);
openEntry();

import { compileProgram, type Compilation } from "./compilation.ts";
import { ConsolePane } from "./console-pane.ts";
import { editable, Editor, readOnly } from "./editor.ts";
import { examples } from "./examples.ts";
import { fromFragment, LinkError, toFragment } from "./link.ts";
import type { Language, Program } from "./program.ts";

const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const exampleMenu = element<HTMLSelectElement>("example");
const languageMenu = element<HTMLSelectElement>("language");
const notice = element("notice");

const consolePane = new ConsolePane(element("console"), element("run-state"));
const output = new Editor(element("output"), "Compiled code", readOnly);
const source = new Editor(
  element("source"),
  "Source code",
  editable(({ docChanged, selectionSet }) => {
    // CodeMirror allows no new change while it reports one.
    if (docChanged) scheduleRefresh();
    else if (selectionSet && pendingRefresh === undefined) queueMicrotask(showMarkers);
  }),
);

let compilation: Compilation;
let pendingRefresh: number | undefined;

const currentProgram = (): Program => ({ source: source.text, language: languageMenu.value as Language });

function scheduleRefresh(): void {
  clearTimeout(pendingRefresh);
  pendingRefresh = window.setTimeout(afterEdit, 100);
}

function afterEdit(): void {
  notice.textContent = "";
  refresh();
  // With the source in the address, a reload loses nothing.
  updateAddress().catch(showLinkError);
}

function refresh(): void {
  clearTimeout(pendingRefresh);
  pendingRefresh = undefined;
  const program = currentProgram();
  source.language = output.language = program.language;
  exampleMenu.value = examples.find((example) => example.source === program.source)?.title ?? "";

  compilation = compileProgram(program);
  const { problem } = compilation;
  if (!compilation.problem) output.text = compilation.code;
  source.underline(problem);
  element("error").textContent = problem ? `Line ${problem.line}: ${problem.message}` : "";
  element("compiled-state").textContent = problem
    ? "Out of date: the source has an error"
    : "Plain code, with no runtime";
  element("output").classList.toggle("stale", problem !== undefined);
  showMarkers();
}

function showMarkers(): void {
  const { markers } = compilation;
  const active = markers.find(({ start, end }) => start <= source.cursor && source.cursor <= end);
  source.mark({ marker: markers, "active-marker": active ? [active] : [] });
  output.mark({ "active-check": active?.produced ?? [] });
  if (active?.produced[0]) output.reveal(active.produced[0].start);
}

function open(program: Program): void {
  languageMenu.value = program.language;
  source.text = program.source;
  source.cursor = 0;
  notice.textContent = "";
  consolePane.reset();
  refresh();
}

async function openAddress(): Promise<void> {
  if (location.hash.length > 1) await fromFragment(location.hash).then(open, showLinkError);
}

async function updateAddress(): Promise<void> {
  history.replaceState(null, "", await toFragment(currentProgram()));
}

function showLinkError(error: unknown): void {
  if (!(error instanceof LinkError)) throw error;
  notice.textContent = error.message;
}

async function share(): Promise<void> {
  refresh();
  await updateAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    notice.textContent = "Link copied. It holds the source itself, and opening it runs nothing.";
  } catch {
    notice.textContent = "The link is in the address bar; copy it from there.";
  }
}

function run(): void {
  if (pendingRefresh !== undefined) afterEdit();
  if (compilation.problem) consolePane.reset("Not run: the source has an error");
  else consolePane.run(compilation.code, currentProgram().language);
  element("console").scrollIntoView({ block: "nearest" });
}

exampleMenu.append(
  Object.assign(new Option("Your own code", ""), { hidden: true, disabled: true }),
  ...examples.map(({ title }) => new Option(title)),
);
exampleMenu.addEventListener("change", () => {
  open(examples.find(({ title }) => title === exampleMenu.value)!);
  afterEdit();
});
languageMenu.addEventListener("change", afterEdit);
element("run").addEventListener("click", run);
element("share").addEventListener("click", () => void share().catch(showLinkError));
addEventListener("hashchange", () => void openAddress());
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  run();
});

open(examples[0]!);
void openAddress();

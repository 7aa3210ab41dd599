// The packaged extension in a real VS Code. The projects have no tsserver plugin and no TypeScript of their own.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { useBrowser } from "../support/browser.js";
import { startCodeServer } from "../support/code-server.js";
import { temporaryFolder } from "../support/project.js";
import { openWorkbench } from "../support/workbench.js";

// What these do to typed keys depends on how far the editor has got in the background.
const LITERAL_TYPING = {
  "editor.acceptSuggestionOnCommitCharacter": false,
  "editor.acceptSuggestionOnEnter": "off",
  "editor.autoClosingBrackets": "never",
  "editor.autoClosingQuotes": "never",
  "editor.autoIndent": "none",
};

// By default, VS Code pastes plain text and only offers the imports.
const PASTE_WITH_IMPORTS = { "editor.pasteAs.preferences": ["text.updateImports"] };

// tsserver logs a request for fixes that the editor has cancelled as an error, with or without plugins.
const CANCELLED = /Error: \[object Object\][^]*\.getCodeFixes /;

const openPage = useBrowser();
let server;
// Registered first, so that the folder goes after the server has stopped.
const home = temporaryFolder(afterAll);
beforeAll(async () => void (server = await startCodeServer(home, { ...LITERAL_TYPING, ...PASTE_WITH_IMPORTS })));
afterAll(() => server?.stop());

/** The time is only a guard against hangs. */
const eventually = (read) => expect.poll(read, { timeout: 120_000, interval: 200 });

const API = `export type Reply<T> = { data: T; error: null } | { data: null; error: Error };
export declare function getUser(id: string): Promise<Reply<{ name: string }>>;
export declare function getPosts(name: string): Promise<Reply<string[]>>;
`;
const FEED = `import { getUser } from "./api";

export async function greet(id: string, signal: AbortSignal) {
  break if try.result.error || signal.aborted {
    try const { data: user } = await getUser(id);
    return user.name;
  } on break {
    throw try.result.error ?? signal.reason;
  }
}
`;
const NO_BLOCK = FEED.replace(/ {2}break if[^]*\n {2}\}/, "");
const NO_IMPORTS = `export async function count(name: string) {
  break if !try.result {
    try const trimmed = name.trim();
    console.log(trimmed);
  }
}
`;

/** A window on a new project, with the first of `files` open, checked, and free of problems. */
async function openProject(files) {
  const folder = temporaryFolder();
  const compilerOptions = {
    strict: true,
    module: "preserve",
    target: "es2022",
    jsx: "preserve",
    allowJs: true,
    noEmit: true,
  };
  const all = { "tsconfig.json": JSON.stringify({ compilerOptions }), "api.ts": API, ...files };
  mkdirSync(join(folder, ".vscode"));
  for (const [name, text] of Object.entries(all)) writeFileSync(join(folder, name), text);
  const code = await openWorkbench(
    await openPage(undefined, { viewport: { width: 1200, height: 900 } }),
    server.url,
    folder,
  );
  await code.open(Object.keys(files)[0]);
  await code.command("Problems: Focus on Problems View");
  await code.command("View: Focus Active Editor Group");
  const window = { ...code, folder };
  await expectHealthy(window);
  return window;
}

/** An empty list of problems may only be late, or a dead server's. So add a real error, and wait for it to be the only one. */
async function expectHealthy({ keyboard, problems, folder }) {
  await keyboard.press("Control+End");
  await keyboard.insertText("missing;");
  await eventually(problems).toEqual(["Cannot find name 'missing'."]);
  await keyboard.press("Shift+Home");
  await keyboard.press("Delete");
  await eventually(problems).toEqual([]);

  // A window has two servers, one of them for syntax only. VS Code would replace a dead one, with a new log.
  const logs = server.serverLogs().filter((log) => log.includes(folder));
  const exceptions = logs.flatMap((log) => log.match(/Exception on executing command[^]*?\n +at .*/g) ?? []);
  expect(exceptions.filter((exception) => !CANCELLED.test(exception))).toEqual([]);
  expect(logs).toHaveLength(2);
}

async function complete({ page, keyboard }, typed, name) {
  await keyboard.type(typed);
  await keyboard.press("Control+Space");
  await page
    .locator(".suggest-widget.visible .monaco-list-row.focused:has(.codicon:not(.codicon-symbol-text))", {
      hasText: name,
    })
    .waitFor();
  await keyboard.press("Tab");
}

test("typing a block, with a real error in it, and renaming there", async () => {
  const code = await openProject({ "feed.ts": NO_BLOCK });
  const { page, keyboard } = code;
  await code.goTo(4);
  await keyboard.type("  break if try.result.error || signal.aborted {\n  } on break {\n  }");
  await code.addLineAfter(4);
  await keyboard.type("    try const { data: user } = await getUser(id);\n    return user.name;");
  await code.addLineAfter(7);
  await keyboard.type("    throw try.result.");
  await complete(code, "er", "error");
  await keyboard.type(" ?? signal.reason;");
  await eventually(code.text).toBe(FEED);
  await expectHealthy(code);

  await code.goTo(6, 21);
  await keyboard.insertText("s");
  await eventually(code.problems).toEqual([
    expect.stringContaining("'names' does not exist on type '{ name: string; }'"),
  ]);
  await keyboard.press("Backspace");

  await code.goTo(4, 34);
  await keyboard.press("F2");
  await page.locator(".rename-box input:focus").fill("stop");
  await keyboard.press("Enter");
  await eventually(code.text).toBe(FEED.replaceAll("signal", "stop"));
  await expectHealthy(code);
});

/** Whether the list opens by itself depends on timing, so this asks for it. It has VS Code's own snippets too. */
async function acceptAfter({ page, keyboard }, typed, name) {
  await keyboard.insertText(typed);
  await keyboard.press("Escape");
  await keyboard.press("Control+Space");
  const label = page.locator(".suggest-widget.visible .monaco-list-row.focused .label-name");
  await eventually(() => label.allTextContents()).toEqual([name]);
  await keyboard.press("Enter");
}

const ENTER_ACCEPTS = { ".vscode/settings.json": '{ "editor.acceptSuggestionOnEnter": "on" }' };

test("Enter on a suggestion writes a file's first block", async () => {
  const code = await openProject({ "feed.ts": NO_BLOCK, "events.ts": "export function on() {}\n", ...ENTER_ACCEPTS });
  const { keyboard } = code;
  await code.goTo(4);
  await acceptAfter(code, "  break i", "break if");
  await acceptAfter(code, " try.re", "result");
  await acceptAfter(code, ".err", "error");
  await keyboard.insertText(` || signal.aborted {\n${FEED.split("\n").slice(4, 6).join("\n")}\n  }`);
  await acceptAfter(code, " on", "on break");
  await keyboard.insertText(" {\n    throw ;\n  }");
  await code.goTo(8, 11);
  await acceptAfter(code, "try.r", "result");
  await acceptAfter(code, ".err", "error");
  await keyboard.insertText(" ?? signal.reason");
  await eventually(code.text).toBe(FEED);
  await expectHealthy(code);
});

test("a snippet writes a block, and a quick fix mends an `else`", async () => {
  const code = await openProject({ "feed.ts": NO_BLOCK, ...ENTER_ACCEPTS });
  const { keyboard } = code;
  await code.goTo(4);
  await acceptAfter(code, "  breakifon", "breakifon");
  await eventually(code.text).toContain("  } on break {\n    throw try.result.error;\n  }\n");
  await eventually(code.problems).toEqual(["Cannot find name 'step'."]);
  await keyboard.press("Escape");

  await keyboard.press("Control+a");
  await keyboard.insertText(FEED.replace("on break", "else"));
  await eventually(code.problems).toEqual([expect.stringContaining("takes no `else`")]);
  await code.goTo(7, 6);
  await code.quickFix("on break");
  await eventually(code.text).toBe(FEED);
  await expectHealthy(code);
});

test("a block is pasted into an emptied file, and into a new one", async () => {
  const code = await openProject({ "feed.ts": FEED, "new.ts": "" });
  const { keyboard } = code;
  await keyboard.press("Control+a");
  await keyboard.press("Control+x");
  for (const name of ["feed.ts", "new.ts"]) {
    await code.open(name);
    // The server must have seen the empty file.
    await expectHealthy(code);
    await keyboard.press("Control+v");
    await eventually(code.text).toBe(FEED);
    await expectHealthy(code);
  }
});

const IMPORTS = [
  ["a further import", FEED, 5, (text) => text.replace("{ getUser }", "{ getPosts, getUser }")],
  ["a file's first import", NO_IMPORTS, 3, (text) => `import { getPosts } from "./api";\n\n${text}`],
];
const withLine = (source, after, line) => source.split("\n").toSpliced(after, 0, line).join("\n");

test.each(IMPORTS)("a completion in a block adds %s", async (_name, source, line, withImport) => {
  const code = await openProject({ "main.ts": source });
  await code.addLineAfter(line);
  await complete(code, "    try await getPos", "getPosts");
  await eventually(code.text).toBe(withImport(withLine(source, line, "    try await getPosts")));
  await code.keyboard.type('("a");');
  await expectHealthy(code);
});

test.each(IMPORTS)("a line pasted from another file brings %s", async (_name, source, line, withImport) => {
  const copied = 'await getPosts("a");';
  const code = await openProject({ "other.ts": `import { getPosts } from "./api";\n${copied}\n`, "main.ts": source });
  await code.goTo(2);
  await code.keyboard.press("Shift+End");
  await code.keyboard.press("Control+c");
  await code.open("main.ts");
  await code.addLineAfter(line);
  await code.keyboard.type("    ");
  await code.keyboard.press("Control+v");
  await eventually(code.text).toBe(withImport(withLine(source, line, `    ${copied}`)));
  await expectHealthy(code);
});

test("a JSX tag closes itself in a block", async () => {
  const source = `declare global { namespace JSX { interface IntrinsicElements { b: object } } }\n${NO_IMPORTS}`;
  const code = await openProject({ "view.tsx": source });
  await code.addLineAfter(5);
  await code.keyboard.type("    return <b>");
  await eventually(code.text).toBe(withLine(source, 5, "    return <b></b>"));
  await expectHealthy(code);
});

test("no form is painted as an unmatched bracket", async () => {
  const source = `export function run(items = [1]) {
  for (const item of items) {
    continue>
    break if item < 2 < try items.pop(); try items.pop() > on break { continue> }
    break if /[(]/.test("") { try /[(]/.test(""); }
  }
}
`;
  const names = ["a.ts", "b.tsx", "c.js", "d.jsx"];
  const code = await openProject(Object.fromEntries(names.map((name) => [name, source])));
  for (const name of names) {
    await code.open(name);
    // A stray bracket at the end shows that the painting has got there.
    await code.keyboard.press("Control+End");
    await code.keyboard.insertText("]");
    await eventually(() => code.editor.locator(".unexpected-closing-bracket").allTextContents()).toEqual(["]"]);
  }
});

import { describe, expect, test } from "vitest";
import { rangeOf, textsAfter } from "../../support/editing.js";
import { classicTypeScripts } from "../../support/hosts.js";
import { EVERY_FORM, useActions } from "./actions.js";

describe.each(classicTypeScripts)("%s", (_name, host) => {
  const edit = useActions(host);

  test("an extracted constant goes before the mark, and is offered for renaming", async () => {
    const { after, refactor } = await edit(EVERY_FORM);
    for (const [selected, expected] of [
      ["log(1)", /\{ const newLocal = log\(1\);\s+try count = log\(newLocal\);/],
      ["id + 1", /\n {4}const newLocal = id \+ 1;\n {4}try const first = await get\(newLocal\);/],
      [
        "log(first.data)",
        /\n {4}const newLocal = log\(first.data\);\n {4}try const \{ data \} = await get\(newLocal\);/,
      ],
      ["data * 2", /\n {4}const newLocal = data \* 2;\n {4}try await get\(newLocal\); \/\/ last/],
      ['try.result.error, "failed"'.slice(18), /const newLocal = "failed";\n {4}log\(try.result.error, newLocal\);/],
    ]) {
      const { edits, renameLocation } = await refactor(selected, "Extract Symbol", "constant_scope_0");
      const text = after(edits)["a.ts"];
      expect(text).toMatch(expected);
      expect(text.split("\n")[renameLocation.line - 1].slice(renameLocation.offset - 1)).toMatch(/^newLocal\)/);
    }
  });

  const HANDLED = `import { get, log } from "./lib";
export class Job {
  async run() {
    break if try.result.error {
      try const { data } = await get(1);
      try await get(data);
      try const twice = (n: number) => n * 2;
    } on break {
      const result = 1;
      log(result, try.result.data);
    }
  }
}
`;

  test.each([
    ["const { data } = await get(1);", "function_scope_1", "      try const { data } = await this.newMethod();\n"],
    ["try const { data } = await get(1);", "constant_scope_0", "      try const { data } = newLocal;\n"],
    ["await get(data);", "function_scope_2", "      try await newFunction(data);\n"],
    ["try.result.data", "constant_scope_0", "\n      const data = try.result.data;\n      log(result, data);"],
    [
      "try.result.data",
      "function_scope_1",
      /log\(result, this.newMethod\(try.result\)\)[^]*\(result: [^]*return result.data;/,
    ],
    [
      "log(result, try.result.data);",
      "function_scope_2",
      /newFunction\(result, try.result\)[^]*log\(result, result_1.data\)/,
    ],
  ])("beside try.result, %s is extracted by %s", async (selected, action, expected) => {
    const { after, refactor } = await edit(HANDLED);
    expect(after((await refactor(selected, "Extract Symbol", action)).edits)["a.ts"]).toMatch(expected);
  });

  test("new lines in a marked statement are indented like it", async () => {
    const { after, refactor } = await edit(HANDLED);
    const { edits } = await refactor(
      "n * 2",
      "Add or remove braces in an arrow function",
      "Add braces to arrow function",
    );
    expect(after(edits)["a.ts"]).toContain("=> {\n        return n * 2;\n      };\n");
  });

  test("try.result is not inlined to where it is another block's", async () => {
    const inner = "break if try.result { try log(2); } on break { log(outer); }";
    const { refactor } = await edit(
      `import { log } from "./lib";\nbreak if try.result { try log(1); } on break {\n  const outer = try.result;\n  ${inner}\n}\n`,
    );
    expect(await refactor("outer", "Inline variable", "Inline variable")).toMatchObject({ edits: [] });
  });

  test("try.result is inlined within its handler, in each of two blocks", async () => {
    const block = (use) => `break if try.result { try log(1); } on break {\n${use}\n}\n`;
    const inFunction = (use) => `export function f() {\n${block(use)}}\n`;
    const first = `import { log } from "./lib";\n${block("log(try.result);")}`;
    const { after, refactor } = await edit(first + inFunction("const kept = try.result;\nlog(kept);"));
    const { edits } = await refactor("kept", "Inline variable", "Inline variable");
    expect(after(edits)).toEqual({ "a.ts": first + inFunction("log(try.result);") });
  });

  test("an error in a condition is ignored above the condition", async () => {
    const source =
      "// @ts-check\nexport function f(e = 1) {\n  break if e > nope {\n    try e++;\n    try e--;\n  }\n}\n";
    const { open, project } = await edit("", { files: { "b.js": source }, compilerOptions: { allowJs: true } });
    const file = await open("b.js");
    const [{ start, end, code }] = await file.errors();
    const [fix] = await file.ask("getCodeFixes", { ...rangeOf(start, end), errorCodes: [code] });
    const scope = { type: "file", args: { file: project.path("b.js") } };
    const expected = source.replace("  break", "  // @ts-ignore\n  break");
    for (const { changes } of [fix, await file.ask("getCombinedCodeFix", { scope, fixId: "disableJsDiagnostics" })])
      expect(textsAfter(project, changes)).toEqual({ "b.js": expected });
    await file.replace(0, source.length, expected);
    expect(await file.errors()).toEqual([]);
  });

  test("a fix of all leaves a block its last mark, and mends the rest", async () => {
    const source = "export function f(e: number) {\n  const a = 1;\n  break if e {\n    try const b = 2;\n  }\n}\n";
    const { file, after, project } = await edit(source);
    const scope = { type: "file", args: { file: project.path("a.ts") } };
    const { changes } = await file.ask("getCombinedCodeFix", { scope, fixId: "unusedIdentifier_delete" });
    expect(after(changes)).toEqual({ "a.ts": source.replace("  const a = 1;\n", "") });
  });

  test("cursors in a condition and in its first step each get their import", async () => {
    const source = "export function f(e: number) {\n  break if e || 1 {\n    try void 2;\n  }\n}\n";
    const { file, after } = await edit(source);
    const pastedText = ["log(10, 20, 30)", "get(4)"];
    const pasteLocations = ["1", "2"]
      .map((digit) => source.indexOf(digit))
      .map((at) => ({ start: file.locate(at), end: file.locate(at + 1) }));
    const { edits } = await file.ask("getPasteEdits", { pastedText, pasteLocations });
    const pasted = source.replace("2", pastedText[1]).replace("1", pastedText[0]);
    expect(after(edits)["a.ts"].replace("log, get", "get, log")).toBe(`import { get, log } from "./lib";\n\n${pasted}`);
  });

  test("cursors that are listed from the bottom up each get their import", async () => {
    const source = "export function f(e: number) {\n  break if e {\n    try void 1;\n    try void 2;\n  }\n}\n";
    const { file, after } = await edit(source);
    const pastedText = ["get(4)", "log(10, 20, 30)"];
    const pasteLocations = ["2", "1"]
      .map((digit) => source.indexOf(digit))
      .map((at) => ({ start: file.locate(at), end: file.locate(at + 1) }));
    const { edits } = await file.ask("getPasteEdits", { pastedText, pasteLocations });
    const pasted = source.replace("2", pastedText[0]).replace("1", pastedText[1]);
    expect(after(edits)["a.ts"].replace("log, get", "get, log")).toBe(`import { get, log } from "./lib";\n\n${pasted}`);
  });

  test("a condition, which is tested again and again, is not extracted into a constant", async () => {
    const { file, range } = await edit(EVERY_FORM);
    const offered = await file.ask("getApplicableRefactors", range("count < 0"));
    const actions = offered.flatMap(({ actions }) => actions.map(({ name }) => name));
    expect(actions).toContain("function_scope_0");
    expect(actions).not.toContain("constant_scope_0");
  });

  test("a function moves to another file with its forms as they were written", async () => {
    const { after, refactor, project } = await edit(EVERY_FORM, { files: { "b.ts": "export const b = 1;\n" } });
    const [, handled, marks, loops] = EVERY_FORM.trimEnd().split("\n\n");
    const interactiveRefactorArguments = { targetFile: project.path("b.ts") };
    for (const moved of [handled, marks, loops]) {
      for (const name of ["Move to a new file", "Move to file"]) {
        const { "a.ts": left, ...others } = after(
          (await refactor(moved, name, name, { interactiveRefactorArguments })).edits,
        );
        expect(Object.values(others)).toEqual([expect.stringContaining(moved)]);
        expect(Object.values(others)[0]).toMatch(/import \{.*log.* \} from "\.\/lib"/);
        expect(left).not.toContain(moved);
      }
    }
  });

  test("a step is not extracted into a function that would drop its value", async () => {
    const sourceWith = (condition) =>
      `import { log } from "./lib";\nlet last = 0;\nexport function run() {\n  break if ${condition} {\n    try last = log(1);\n  }\n}\n`;
    for (const [condition, isOffered] of [
      ["last", true],
      ["try.result", false],
    ]) {
      const { refactor } = await edit(sourceWith(condition));
      const { edits } = await refactor("last = log(1);", "Extract Symbol", "function_scope_1");
      expect(edits.length > 0).toBe(isOffered);
    }
  });

  test("a whole block can be extracted", async () => {
    const block = "break if count > 1 {\n    try log(count); // one\n    log(2);\n  }";
    const { after, refactor } = await edit(
      `import { log } from "./lib";\nexport function f(count: number) {\n  ${block}\n}\n`,
    );
    const text = after((await refactor(block, "Extract Symbol", "function_scope_1")).edits)["a.ts"];
    expect(text).toContain(`  newFunction(count);\n}\n\nfunction newFunction(count: number) {\n  ${block}\n}`);
  });

  test("a first import is added by a fix, by a completion and by a fix of all", async () => {
    const source = "break if log() {\n  try await get(1);\n  try;\n}\nexport {};\n";
    const { file, after, fixes, project } = await edit(source);
    const [fix] = await fixes();
    expect(after(fix.changes)["a.ts"]).toBe(`import { get } from "./lib";\n\n${source}`);

    const scope = { type: "file", args: { file: project.path("a.ts") } };
    const { changes } = await file.ask("getCombinedCodeFix", { scope, fixId: fix.fixId });
    expect(after(changes)["a.ts"]).toBe(`import { get, log } from "./lib";\n\n${source}`);

    const place = file.find("(1)");
    const {
      name,
      source: from,
      data,
    } = (await file.ask("completionInfo", place)).entries.find(({ name }) => name === "get");
    const [{ codeActions }] = await file.ask("completionEntryDetails", {
      ...place,
      entryNames: [{ name, source: from, data }],
    });
    expect(after(codeActions[0].changes)["a.ts"]).toBe(`import { get } from "./lib";\n\n${source}`);
  });

  test.each([
    [
      "a misspelt condition, once",
      "break if job.doone { try log(); try log(); }",
      "break if job.done { try log(); try log(); }",
    ],
    [
      "an unused step, with its mark",
      "break if job.done { try const unused = 1; log(); try; }",
      "break if job.done {  log(); try; }",
    ],
    [
      "an unused step on its own line",
      "break if job.done {\n  try const unused = 1;\n  log();\n  try;\n}",
      "break if job.done {\n  log();\n  try;\n}",
    ],
    [
      "unreachable steps",
      "break if job.done {\n  try log();\n  throw 1;\n  try log(2);\n  if (job) try log(3);\n  try log(4);\n}",
      "break if job.done {\n  try log();\n  throw 1;\n}",
    ],
    [
      "a missing await, after the mark",
      "export async function f() { break if job.done { try get(1).data; } }",
      "export async function f() { break if job.done { try (await get(1)).data; } }",
    ],
    [
      "an unused function with a block",
      "function unused() { break if job.done { try; } }\nbreak if job.done { try; }",
      "break if job.done { try; }",
    ],
  ])("a fix and a fix of all mend %s", async (_title, before, expected) => {
    const wrap = (code) =>
      `import { get, log } from "./lib";\ndeclare const job: { done: boolean };\nvoid [get, log];\n${code}\n`;
    const { file, after, fixes, project } = await edit(wrap(before), { compilerOptions: { noUnusedLocals: true } });
    const [fix] = await fixes();
    expect(after(fix.changes)["a.ts"]).toBe(wrap(expected));
    const fixId = { spelling: "fixSpelling", unusedIdentifier: "unusedIdentifier_delete" }[fix.fixName] ?? fix.fixName;
    const scope = { type: "file", args: { file: project.path("a.ts") } };
    expect(after((await file.ask("getCombinedCodeFix", { scope, fixId })).changes)["a.ts"]).toBe(wrap(expected));
  });

  test.each([
    ["a line into a block", "export function g(e: number) {\n  break if e {\n    try e++;\n    |\n  }\n}\n", "log(1);"],
    [
      "a name into a condition",
      "export function g(e: number) {\n  break if e || | {\n    try e++;\n  }\n}\n",
      "log(1)",
    ],
    ["a block into a plain file", "export function g() {\n  |\n}\n", "break if 1 > 2 { try log(2); } on break {}"],
  ])("pasting %s adds its import", async (_title, marked, pasted) => {
    const from = 'import { log } from "./lib";\nbreak if 1 > 2 { try log(2); } on break {}\nlog(1);\n';
    const { file, after, open, project } = await edit(marked.replace("|\n", "\n").replace("| {", " {"), {
      files: { "from.ts": from },
    });
    const origin = await open("from.ts");
    const [start, here] = [from.indexOf(pasted), marked.lastIndexOf("|")];
    const spans = [{ start: origin.locate(start), end: origin.locate(start + pasted.length) }];
    expect(await origin.ask("preparePasteEdits", { copiedTextSpan: spans })).toBe(true);

    const before = await file.errors();
    const pasteLocations = [{ start: file.locate(here), end: file.locate(here) }];
    for (const copiedFrom of [{ file: project.path("from.ts"), spans }, undefined]) {
      const { edits } = await file.ask("getPasteEdits", { pastedText: [pasted], pasteLocations, copiedFrom });
      const expected = marked.slice(0, here) + pasted + marked.slice(here + 1);
      if (copiedFrom || edits.length > 0)
        expect(after(edits)).toEqual({ "a.ts": `import { log } from "./lib";\n\n${expected}` });
      expect(await file.errors()).toEqual(before);
    }
  });

  test("renaming a file mends the imports in ours", async () => {
    const source = 'break if 1 > 2 { try; try await import("./lib"); }\nexport { log } from "./lib";\n';
    const { after, request, project } = await edit(source);
    const edits = await request("getEditsForFileRename", {
      oldFilePath: project.path("lib.ts"),
      newFilePath: project.path("new.ts"),
    });
    expect(after(edits)).toEqual({ "a.ts": source.replaceAll("./lib", "./new") });
  });

  test("no request inside a form fails or shows a name of ours", async () => {
    const { file } = await edit(EVERY_FORM);
    const whole = { start: 0, length: EVERY_FORM.length };
    const answers = await Promise.all(
      ["provideInlayHints", "navtree", "navbar"].map((command) => file.ask(command, whole)),
    );
    answers.push(await file.ask("navto", { searchValue: "_" }));
    for (const { index } of EVERY_FORM.matchAll(/\b|[^\w\s]/g)) {
      const place = { ...file.locate(index), locations: [file.locate(index)] };
      for (const command of ["quickinfo", "signatureHelp", "references", "rename", "definition", "selectionRange"])
        answers.push(await file.ask(command, place));
    }
    expect(JSON.stringify(answers).match(/.{80}\b_[a-z]\w+.{30}/g)).toBeNull();
  });

  test("links in documentation lead to the source, also from a file without the syntax", async () => {
    const source = `break if 1 > 2 { try; try; }
/**
 * See {@link linked}.
 * @param size See {@link linked}.
 */
export function f(size: number) {}
function linked() {}
`;
    const { file, open, request } = await edit(source, { files: { "b.ts": 'import { f } from "./a";\nf(1);\n' } });
    await request("configure", { preferences: { displayPartsForJSDoc: true } });
    const plain = await open("b.ts");
    const answers = [
      await plain.ask("quickinfo", plain.find("f(1")),
      (await plain.ask("completionEntryDetails", { ...plain.find("f(1"), entryNames: ["f"] }))[0],
      (await plain.ask("signatureHelp", plain.find("1)"))).items[0],
    ];
    const starts = (parts) => parts.flatMap(({ target }) => target?.start ?? []);
    const expected = [file.find("function linked")];
    for (const { documentation, tags, parameters } of answers) {
      expect(starts(documentation)).toEqual(expected);
      expect(starts(parameters?.[0].documentation ?? tags[0].text)).toEqual(expected);
    }
  });

  test("related places of an error are in the source", async () => {
    const source = "break if 1 > 2 { try; try; }\nfunction f(needed: 1) {}\nf();\nexport {};\n";
    const { file } = await edit(source);
    expect(await file.errors()).toMatchObject([{ relatedInformation: [{ span: { start: file.find("needed") } }] }]);
  });
});

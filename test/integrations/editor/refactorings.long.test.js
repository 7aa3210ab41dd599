import { describe, expect, test } from "vitest";
import { rangeOf } from "../../support/editing.js";
import { classicTypeScripts } from "../../support/hosts.js";
import { EVERY_FORM, useActions } from "./actions.js";

const FORMS = /\b(try(?!\.)|break if|on break|step:|repeat|continue>)/g;
/** How each marked statement starts. An extraction may replace it whole, by a name or a call. */
const MARKED = /\btry (?:const (\w+|\{)|(?:await )?(\w+))/g;

/** Each word, each stretch from a word to a closing bracket or semicolon on its line, and each statement of many lines. */
function selectionsOf(text) {
  const words = [...text.matchAll(/\w+|"\w+"/g)].flatMap(({ 0: word, index }) => {
    const ends = [...text.slice(index, text.indexOf("\n", index)).matchAll(/[);]/g)].slice(0, 3);
    return [index, index + word.length, ...ends.map((end) => index + end.index + 1)].map((end) => [index, end]);
  });
  const blocks = [...text.matchAll(/^( *)(?=(\w.*\{\n[^]*?\n\1\};?\n))/gm)];
  return [...words, ...blocks.map(({ 1: indent, 2: block, index }) => [index, index + indent.length + block.length])];
}

describe.each(classicTypeScripts)("%s", (_name, host) => {
  const edit = useActions(host);

  test("each refactoring on offer compiles, keeps the forms and shows no name of ours", async () => {
    const { file, after, project, request } = await edit(EVERY_FORM);
    const results = new Map();
    for (const [start, end] of selectionsOf(EVERY_FORM)) {
      const range = rangeOf(file.locate(start), file.locate(end));
      for (const { name, actions } of await file.ask("getApplicableRefactors", {
        ...range,
        triggerReason: "invoked",
      })) {
        for (const action of actions) {
          const { edits } = await file.ask("getEditsForRefactor", { ...range, refactor: name, action: action.name });
          const title = `${action.description}: ${EVERY_FORM.slice(start, end)}`;
          expect(edits, title).not.toEqual([]);
          results.set(JSON.stringify(after(edits)), title);
        }
      }
    }
    expect(results.size).toBeGreaterThan(100);

    for (const [json, title] of results) {
      const texts = JSON.parse(json);
      const all = Object.values(texts).join("\n");
      const message = `${title}\n${all}`;
      expect(all, message).not.toMatch(/\b_\w/);
      expect(all.match(FORMS).sort(), message).toEqual(EVERY_FORM.match(FORMS).sort());
      const marked = (text) => [...text.matchAll(MARKED)].map(([, declared, called]) => declared ?? called);
      const replacements = marked(all).filter((name) => !marked(EVERY_FORM).includes(name));
      expect(
        replacements.filter((name) => !/^(new(Function|Local)|lib)$/.test(name)),
        message,
      ).toEqual([]);
      expect(all, message).not.toMatch(/try const newLocal = .*\n.*\bnewLocal\b/);

      const openFiles = Object.entries(texts).map(([name, fileContent]) => ({ file: project.path(name), fileContent }));
      await request("updateOpen", { openFiles });
      for (const { file } of openFiles) {
        for (const kind of ["syntactic", "semantic"])
          expect(await request(`${kind}DiagnosticsSync`, { file }), message).toEqual([]);
      }
      await request("updateOpen", { closedFiles: openFiles.map(({ file }) => file) });
    }
  });
});

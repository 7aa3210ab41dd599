import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { MAPPED_METHODS, PASSED_THROUGH_METHODS, REFUSED_METHODS } from "../../../src/integrations/editor/methods.ts";
import { rangeOf, startEditing, tokensOf } from "../../support/editing.js";
import { classicTypeScripts, root } from "../../support/hosts.js";

const RXJS = join(root, "node_modules/rxjs/src/internal");
const readRxjs = (name) => readFileSync(join(RXJS, name), "utf8");
const OTHERS = ["types.ts", ...readdirSync(join(RXJS, "util")).map((name) => `util/${name}`)];

// The two have their names in the same places, so that even the answers that point into them are equal.
const WITH_FORMS = `export function added(job: unknown, list: number[][]) {
  break if job === isFunction {
    try arrRemove(list[0], 1);
    try arrRemove(list[1], 2);
  }
}
`;
const WITHOUT_FORMS = WITH_FORMS.replace("break if job === isFunction {", "if (     job === isFunction){").replaceAll(
  "try",
  "   ",
);

const JSX = `const View = ({ size }: { size: number }) => <b title="TODO">{size}</b>;
/** */
export function show(size: number) {
  return <p><View size={size} /><i></p>;
}
`;

const AT_A_PLACE = [
  ...["quickinfo", "definition", "definitionAndBoundSpan", "typeDefinition", "implementation", "references"],
  ...["rename", "documentHighlights", "signatureHelp", "brace", "jsxClosingTag", "linkedEditingRange"],
  ...["docCommentTemplate", "indentation", "braceCompletion", "getSpanOfEnclosingComment", "selectionRange"],
  ...["prepareCallHierarchy", "provideCallHierarchyIncomingCalls", "provideCallHierarchyOutgoingCalls"],
];
const OVER_A_RANGE = ["toggleLineComment", "toggleMultilineComment", "commentSelection", "uncommentSelection"];
const FOR_THE_FILE = [
  ...["syntacticDiagnosticsSync", "semanticDiagnosticsSync", "suggestionDiagnosticsSync", "navtree", "navbar"],
  ...["navto", "todoComments", "provideInlayHints", "encodedSemanticClassifications-full", "fileReferences"],
  "organizeImports",
];

describe.each(classicTypeScripts)("%s", (_name, host) => {
  test("each method of the language service is mapped, passed through or refused", () => {
    const ts = createRequire(join(host, "package.json"))("typescript");
    const service = ts.createLanguageService({ getCompilationSettings: () => ({}), getCurrentDirectory: () => "" });
    const mapped = MAPPED_METHODS.flatMap((methodsFor) => Object.keys(methodsFor({ ts, service })));
    expect([...mapped, ...PASSED_THROUGH_METHODS, ...Object.keys(REFUSED_METHODS)].sort()).toEqual(
      Object.keys(service).sort(),
    );
  });

  test.each([
    ["a file of rxjs", "Subscription.ts", readRxjs("Subscription.ts")],
    ["JSX", "view.tsx", `${readRxjs("Subscription.ts").split("\n\n")[0]}\n\n${JSX}`],
  ])("away from a block, each request has the same answer as without it: %s", async (_title, name, original) => {
    const at = original.indexOf("\n\n") + 2;
    const twins = await Promise.all(
      [WITH_FORMS, WITHOUT_FORMS].map(async (added) => {
        const files = Object.fromEntries(OTHERS.map((other) => [other, readRxjs(other)]));
        files[name] = original.slice(0, at) + added + original.slice(at);
        const { project, open } = await startEditing(files, { host, include: [name] });
        return { project, file: await open(name) };
      }),
    );
    const [{ file }] = twins;

    const answered = new Set();
    async function compare(command, args, keep = (answer) => answer) {
      const [ours, theirs] = await Promise.all(
        twins.map(async ({ project, file }) => {
          const path = project.path(name);
          const own = { filesToSearch: [path], scope: { type: "file", args: { file: path } }, ...args };
          const answer = await file.ask(command, own).then(keep, ({ message }) => message.split("\n")[0]);
          return JSON.stringify(answer, (key, value) => (key === "lineText" ? undefined : value))?.replaceAll(
            project.folder,
            "",
          );
        }),
      );
      if (ours !== theirs)
        expect(JSON.parse(ours ?? null), `${command} ${JSON.stringify(args)}`).toEqual(JSON.parse(theirs ?? null));
      if (ours !== undefined && ours !== "[]") answered.add(command);
      return JSON.parse(ours ?? null);
    }

    const whole = { start: 0, length: file.text().length, format: "2020", searchValue: "s" };
    for (const command of FOR_THE_FILE)
      await compare(command, { ...whole, descriptors: [{ text: "TODO", priority: 1 }] });

    const shift = (offset) => (offset < at ? offset : offset + WITH_FORMS.length);
    const comment = original.indexOf("/**") + 3;
    for (const [index, [start, end]] of [[comment, comment], ...tokensOf(original, name)].entries()) {
      const [from, to] = [file.locate(shift(start)), file.locate(shift(end))];
      for (const command of AT_A_PLACE) await compare(command, { ...from, locations: [from], openingBrace: "{" });
      for (const command of OVER_A_RANGE) await compare(command, rangeOf(from, to));
      // These are slow, so each tenth token stands for the rest.
      if (index % 10 !== 1 && name.endsWith(".ts")) continue;
      await compare("completionInfo", to, (found) => found && { ...found, flags: 0 });
      for (const { name: refactor, actions } of await compare("getApplicableRefactors", rangeOf(from, to))) {
        for (const action of actions)
          await compare("getEditsForRefactor", { ...rangeOf(from, to), refactor, action: action.name });
      }
    }
    const expected = name.endsWith("x")
      ? ["jsxClosingTag", "linkedEditingRange", "docCommentTemplate"]
      : ["implementation"];
    expect([...answered]).toEqual(
      expect.arrayContaining([...expected, "references", "getEditsForRefactor", "provideInlayHints"]),
    );
  });
});

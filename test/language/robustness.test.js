import fc from "fast-check";
import { expect, test } from "vitest";
import { checkedFile } from "../../src/integrations/typescript/checked-file.ts";
import { parse, startSession } from "../../src/syntax/parse.ts";
import { HAS_A_KEYWORD, mayUseSyntax } from "../../src/syntax/pretest.ts";
import { emitters, otherStyles } from "../support/emitters.js";
import { babel7 } from "../support/hosts.js";
import { mutatedSources } from "../support/random/mutations.js";
import { settings } from "../support/random/settings.js";

const many = { ...settings, numRuns: settings.numRuns * 5 };
const parserOpts = { allowReturnOutsideFunction: true, plugins: ["jsx", "decorators"] };
// A damaged TypeScript or JSX file may also be refused by a preset, which is not ours to judge.
const javaScript = mutatedSources.filter(({ name }) => name.endsWith(".js"));

function parses(source) {
  try {
    return Boolean(babel7.parse(source, { sourceType: "unambiguous", parserOpts }));
  } catch {
    return false;
  }
}

test.each([...emitters, ...otherStyles])(
  "a damaged source gives plain code or a placed SyntaxError: $name",
  ({ build }) => {
    fc.assert(
      fc.property(javaScript, ({ name, source }) => {
        let code;
        try {
          ({ code } = build(source, name));
        } catch (error) {
          expect(error).toBeInstanceOf(SyntaxError);
          expect(error.loc.line).toBeLessThanOrEqual(source.split("\n").length);
          expect(error.loc.column).toBeGreaterThanOrEqual(0);
          return;
        }
        // The text emitter leaves a broken file in which no form is left to the next tool.
        if (code === source && !parses(source)) return;
        expect(babel7.parse(code, { plugins: [], sourceType: "unambiguous", parserOpts }).type).toBe("File");
      }),
      many,
    );
  },
);

test("the checker's text accepts any damage, and maps the user's text exactly", () => {
  fc.assert(
    fc.property(mutatedSources, ({ name, source }) => {
      const lowered = checkedFile(source, name)?.lowered;
      if (!lowered) return;
      const isUsers = (at) => lowered.toSource.exact({ start: at, end: at + 1 }) !== undefined;
      const users = Array.from({ length: lowered.code.length }, (_, at) => at).filter(isUsers);
      const inSource = users.map((at) => source[lowered.toSource.offset(at, "start")]);
      expect(inSource.join("")).toBe(users.map((at) => lowered.code[at]).join(""));
    }),
    many,
  );
});

test("the pre-test misses no form that the parser finds", () => {
  fc.assert(
    fc.property(mutatedSources, ({ source }) => {
      const options = { sourceType: "module", plugins: ["typescript", "jsx"] };
      let ast;
      try {
        ast = parse(source, options, 7, startSession(source, options));
      } catch {
        return;
      }
      if (/"type":"(BreakIf|Repeat|ContinueHere)Statement"/.test(JSON.stringify(ast)))
        expect(mayUseSyntax(source)).toBe(true);
    }),
    many,
  );
});

test("the bundlers' filter lets through all that the pre-test matches", () => {
  const words = "break try continue repeat on if result x 1 { } ( ) [ ; . > = /* */ é".split(" ");
  const soups = fc.array(fc.constantFrom(...words, " ", " ", " ", "\t", "\n", "\u00a0"), { maxLength: 8 });
  fc.assert(
    fc.property(soups, (soup) => {
      fc.pre(mayUseSyntax(soup.join("")));
      expect(soup.join("")).toMatch(HAS_A_KEYWORD);
    }),
    many,
  );
});

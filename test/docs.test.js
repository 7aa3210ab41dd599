import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { describe, expect, test } from "vitest";
import { Errors } from "../src/syntax/errors.ts";
import { lower } from "../src/text/index.ts";
import { breakIf } from "./support/cli.js";
import { codeBlocks, linksIn, pages, readPage, snippet } from "./support/docs.js";
import { presetsFor } from "./support/emitters.js";
import { babel7, root } from "./support/hosts.js";
import { createProject } from "./support/project.js";
import { errorFrom } from "./support/run.js";
import { STRICTEST } from "./support/typescript.js";

function build({ language, code }) {
  const filename = `snippet.${language}`;
  const parserOpts = { allowReturnOutsideFunction: true };
  return babel7.transform(code, { filename, presets: presetsFor(filename), parserOpts, comments: false, compact: true })
    .code;
}

describe.each(pages)("%s", (page) => {
  const scripts = codeBlocks(page).filter(({ language }) => /^[jt]sx?$/.test(language));

  test.each(scripts)("compiles $code", (block) => {
    const [, reasonCode] = /\/\/ error: (\w+)/.exec(block.code) ?? [];
    if (reasonCode) expect(errorFrom(() => build(block)).reasonCode).toBe(reasonCode);
    else if (block.code.startsWith("// compiles to"))
      expect(build(block)).toBe(build(scripts[scripts.indexOf(block) - 1]));
    else expect(build(block)).not.toBe("");
  });

  test("its commands work in cmd.exe, which has no comments, single quotes, $ or variables before a command", () => {
    const lines = codeBlocks(page).flatMap(({ language, code }) => (language === "sh" ? code.split("\n") : []));
    expect(lines.filter((line) => /[#'$;]|^\w+=|\\$/.test(line))).toEqual([]);
  });

  test("links lead to files", () => {
    expect(linksIn(page).filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
  });
});

test.each(["README.md", "docs/versions.md", "playground/index.html"])("%s gives the Node range of engines", (page) => {
  expect(readPage(page).replaceAll("&gt;", ">")).toContain(JSON.parse(readPage("package.json")).engines.node);
});

test("every reason code is documented", () => {
  const codes = Object.values(Errors).map((entry) => (typeof entry === "function" ? entry() : entry).reasonCode);
  expect(codes.filter((code) => !readPage("docs/errors.md").includes(`\`${code}\``))).toEqual([]);
});

const typeScriptIn = (page) => codeBlocks(page).flatMap(({ language, code }) => (language === "ts" ? code : []));

const [withBlock, byHand, ejectedStep] = typeScriptIn("README.md");
const feeds = [byHand, withBlock];

test("the docs show what their examples eject to", () => {
  const ejected = (code) => lower(code, "a.ts", "eject").code;
  expect(ejected(withBlock).replaceAll(/^ +| \/\/.*/gm, "")).toContain(ejectedStep);
  const [before, after] = typeScriptIn("docs/eject.md")[0].split("\n\n");
  expect(`${ejected(before)}\n`.replace("before", "after")).toBe(after);
});

describe("docs/architecture.md", () => {
  const page = "docs/architecture.md";
  const heading = "One block, from source to output";

  test.each(["run", "eject"])("shows what its block becomes in the %s style", (style) => {
    expect(lower(snippet(page, heading, "source"), "a.js", style).code).toBe(snippet(page, heading, style));
  });

  test("names only source files that exist", () => {
    const paths = globSync("src/**", { cwd: root }).map((path) => `/${path}`);
    const names = [...readPage(page).matchAll(/`([\w/-]+\.ts)`/g)].map(([, name]) => name);
    expect(names).toContain("syntax/pretest.ts");
    expect(names.filter((name) => !paths.some((path) => path.endsWith(`/${name}`)))).toEqual([]);
  });
});

// What the docs' TypeScript takes for granted.
const GIVEN = `
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type Reply<T> = { data: T; error: null } | { data: null; error: Error };
type Result<T, E> = import("neverthrow").Result<T, E>;
interface User { teamId: string; email: string }
interface Post { title: string }
interface Draft { text: string }
interface Receipt { total: number }
interface ParseError { column: number }
interface OutOfStock { item: string }
declare const ok: typeof import("neverthrow").ok, err: typeof import("neverthrow").err;
declare const users: Map<string, User>, teams: Map<string, { managerId: string }>;
declare function getUser(id: string): Promise<Reply<User>>;
declare function getPosts(user: User): Promise<Reply<Post[]>>;
declare function resize(draft: Draft): Promise<Uint8Array>;
declare function upload(image: Uint8Array, signal: AbortSignal): Promise<string>;
declare function parseCart(text: string): Result<string[], ParseError>;
declare function holdStock(cart: string[]): Promise<Reply<number>>;
declare function release(hold: number): Promise<void>;
declare function charge(cart: string[]): Promise<Reply<string>>;
declare function refund(payment: string): Promise<void>;
declare function ship(hold: number): Promise<Reply<Receipt>>;
declare function reserve(cart: string[]): Result<Receipt, OutOfStock>;
`;

test("the README, the recipes and the handshakes pass the strictest type check", async () => {
  const recipes = typeScriptIn("docs/recipes.md");
  expect(recipes).toHaveLength(7);
  const isNarrowed =
    "export const is: Same<Awaited<ReturnType<typeof loadFeed>>, { user: User; posts: Post[] }> = true;";
  const files = {
    "tsconfig.json": { compilerOptions: { ...STRICTEST, types: ["node"] } },
    "given.d.ts": GIVEN,
    ...Object.fromEntries(feeds.map((code, index) => [`feed${index}.ts`, `export ${code}${isNarrowed}`])),
    ...Object.fromEntries(
      recipes.map((code, index) => [`recipe${index}.ts`, code.replace(/^(async )?function/gm, "export $&")]),
    ),
    "example.ts": readFileSync(join(root, "examples/handshake/handshake.ts")),
    "playground.ts": `${readPage("playground/examples/handshake.ts")}export {};`,
    // Shows that the check can fail: without its mark, the step is not narrowed.
    "unmarked.ts": `export ${feeds[1].replace("try const", "const")}`,
  };
  const project = createProject(files, { tools: ["typescript", "neverthrow", "@types/node"] });
  const { stdout } = await breakIf(project, ["check"]);
  expect(stdout.match(/^.*error TS\d+/gm), stdout).toEqual([expect.stringMatching(/^unmarked\.ts.*TS2345$/)]);
});

test.each([
  ["nothing", { user: "getUser", posts: "getPosts" }],
  ["getUser", "getUser failed"],
  ["getPosts", "getPosts failed"],
  ["the signal", "aborted"],
])("the README's two versions agree when %s fails", async (failing, expected) => {
  const step = (name) => async () =>
    name === failing ? { data: null, error: `${name} failed` } : { data: name, error: null };
  const signal = failing === "the signal" ? AbortSignal.abort("aborted") : new AbortController().signal;
  for (const code of feeds) {
    const load = new Function("getUser", "getPosts", `${build({ language: "ts", code })}; return loadFeed;`);
    expect(await load(step("getUser"), step("getPosts"))("id", signal).catch((error) => error)).toEqual(expected);
  }
});

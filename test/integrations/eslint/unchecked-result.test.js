import { describe, expect, test } from "vitest";
import { lintersOf } from "../../support/lint.js";
import { createProject } from "../../support/project.js";

// A line's comment says what is reported there, and whether that needs types.
const SOURCE = `type Reply<T> = { data: T; error: null } | { data: null; error: Error };
declare function save(): Promise<Reply<void>>;
declare function load(): Promise<Reply<string>>;
declare function pair(): [string, null] | [null, Error];
declare function otherPair(): [number, null] | [null, Error];
declare function read(): string | RangeError;
declare function write(): TypeError | undefined;
declare function find(): Date | undefined;
declare function findAgain(): Date | null;
declare function log(...values: unknown[]): void;
declare const anything: any, list: string[], flag: boolean;
async function local() { return { error: null }; }

export async function objects() {
  break if try.result.error {
    try const first = await save();
    await save(); // unchecked
    save(); // unchecked
    await load(); // typed unchecked
    if (flag) await save(); // unchecked
    flag && (await save()); // unchecked
    const { data } = await save(); // unchecked
    const { error } = await save();
    const { "error": quoted } = await save();
    const { ["error"]: computed } = await save();
    const { [error]: dynamic } = await save(); // unchecked
    const { data: known } = first;
    const kept = await save();
    void (await save());
    log(data, error, known, kept, () => { save(); });
    anything();
    Object.assign({}, console);
    try save(); // promise
    try const second = local(); // promise
    break if flag {
      try log();
      await save(); // unchecked
    }
  } on break {
    await save();
  }
}

export function others() {
  break if try.result[1] {
    try pair();
    otherPair(); // typed unchecked
    const [text] = pair(); // unchecked
    list.slice();
    const [state] = ((): [number, () => void] => [1, log])();
  }
  break if try.result instanceof Error {
    try read();
    write(); // typed unchecked
    list.join();
    Object.assign(new Error(), {});
  }
  break if !try.result {
    try find();
    findAgain(); // typed unchecked
    list.pop();
    log();
  }
  break if flag {
    try save();
    save();
  }
}

export async function promises() {
  break if try.result instanceof Error {
    try load(); // typed promise
    try void load();
  }
  break if (await try.result).error {
    try local();
  }
}
`;

const expected = (pattern) =>
  SOURCE.split("\n").flatMap((line, index) => (pattern.test(line) ? `${index + 1} ${line.split(" ").at(-1)}` : []));
const found = (messages) => messages.map(({ line, messageId, message }) => `${line} ${messageId ?? message}`);

test("with types, it finds values like those of the steps, and promises", async () => {
  const config = `import breakIf from "babel-plugin-break-if/eslint";
    import typescript from "typescript-eslint";
    export default [
      breakIf.configs.strict,
      { files: ["*.ts"], languageOptions: { parser: typescript.parser, parserOptions: { projectService: true } } },
    ];`;
  const compilerOptions = { strict: true, target: "es2022", types: [] };
  const files = { "a.ts": SOURCE, "eslint.config.js": config, "tsconfig.json": { compilerOptions } };
  const project = createProject(files, { tools: ["eslint", "typescript", "typescript-eslint"] });
  const { stdout } = await project.node(["node_modules/eslint/bin/eslint.js", "--format", "json", "a.ts"]);
  const messages = JSON.parse(stdout)[0].messages.filter(
    ({ ruleId }) => ruleId !== "break-if/require-checkpoint-after-await",
  );
  expect(found(messages)).toEqual(expected(/\/\/ (typed )?(unchecked|promise)$/));
});

describe.each(lintersOf("no-unchecked-result"))("$name", ({ lint }) => {
  test("without types, it goes by the function that is called", () => {
    expect(found(lint(SOURCE, { filename: "a.ts" }))).toEqual(expected(/\/\/ (unchecked|promise)$/));
  });

  test("it suggests the mark, where that would be this block's", () => {
    const source = "break if !try.result { try a(); a(); break if b { try c(); a(); } }";
    const fixes = lint(source).map(({ suggestions }) => suggestions?.[0].fix);
    expect(fixes).toEqual([{ range: [32, 32], text: "try " }, undefined]);
  });
});

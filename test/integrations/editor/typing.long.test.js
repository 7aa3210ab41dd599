import { describe, expect, test } from "vitest";
import { classicTypeScripts } from "../../support/hosts.js";
import { useServer } from "../../support/tsserver.js";
import { AFTER, BEFORE, projectWithPlugin } from "./samples.js";

const TYPED = `  break if err || conn.id < 0 {
    try const name = label.concat("!", \`\${conn.id}\`);
    try [err] = [new Error(name)];
  step:
    if (conn.id) { conn.close(); } repeat { conn.close(); }
    for (const n of [1, 2]) { continue>; other([n]); }
  }`;

const TYPED_HANDLER = `  break if !try.result.id {
    try const { id } = conn;
    try conn;
    other([id]);
  } on break {
    return try.result.id.toFixed();
  }`;

describe.each(classicTypeScripts)("%s", (_name, host) => {
  const connect = useServer(host);
  const open = (source) => connect(projectWithPlugin(host, { "a.ts": source })).open("a.ts");

  test("typing try.result and a handler key by key keeps errors local", async () => {
    const file = await open(BEFORE + AFTER);
    const firstLine = file.locate(BEFORE.length).line;
    for (let typed = 1; typed <= TYPED_HANDLER.length; typed++) {
      const cursor = BEFORE.length + typed;
      await file.replace(cursor - 1, cursor - 1, TYPED_HANDLER[typed - 1]);
      const [errors, soFar] = [await file.errors(), TYPED_HANDLER.slice(0, typed)];
      const names = await file.completions(file.locate(cursor));
      expect(JSON.stringify([errors, names]), soFar).not.toMatch(/\b_(result|fail|onBreak)|JSON\.parse/);
      if (/try\.$/.test(soFar)) expect(names, soFar).toEqual(["result"]);
      if (/return try\.result\.$/.test(soFar)) expect(names, soFar).toEqual(["close", "id"]);

      // An open brace spills over in plain TypeScript too.
      if (/(const|on break) \{[^}]*$/.test(soFar)) continue;
      const lastLine = file.locate(cursor).line + 1;
      expect(
        errors.filter(({ start }) => start.line < firstLine || start.line > lastLine),
        soFar,
      ).toEqual([]);
    }
    expect(await file.errors()).toEqual([]);
  });

  test("typing the first block key by key keeps errors local, and removing it is noticed", async () => {
    const file = await open(BEFORE + AFTER);
    const firstLine = file.locate(BEFORE.length).line;
    for (let typed = 1; typed <= TYPED.length; typed++) {
      const cursor = BEFORE.length + typed;
      await file.replace(cursor - 1, cursor - 1, TYPED[typed - 1]);
      const errors = await file.errors();
      const names = await file.completions(file.locate(cursor));
      await file.ask("navtree");

      // An open quote or brace spills over in plain TypeScript too.
      const soFar = TYPED.slice(0, typed);
      const line = soFar.split("\n").at(-1);
      if (line.split("`").length === 2 || /[)t] \{[^}]*$/.test(line)) continue;
      const lastLine = file.locate(cursor).line + 1;
      expect(
        errors.filter(({ start }) => start.line < firstLine || start.line > lastLine),
        soFar,
      ).toEqual([]);
      if (/conn\.$/.test(soFar)) expect(names, soFar).toEqual(["close", "id"]);
      if (/(if|\|\||try|=) $|if e$/.test(soFar) && soFar.includes("break if")) expect(names, soFar).toContain("label");
      if (/(break if |err|\{|try |label\.)$/.test(soFar)) expect(errors, soFar).not.toEqual([]);
    }
    expect(await file.errors()).toEqual([]);

    await file.replace(BEFORE.length, BEFORE.length + TYPED.length, "nope;");
    expect(await file.errors()).toMatchObject([{ code: 2304, start: file.find("nope") }]);
  });
});

// Indentation and colours, while the forms are half typed.
import { describe, expect, test } from "vitest";
import { useBrowser } from "../support/browser.js";
import { enter, linesOf, serveBuild, textOf, waitFor } from "../support/playground.js";

const open = useBrowser();
const url = await serveBuild();

const PROGRAMS = {
  "marks and a handler": `break if !try.result.ok {
  try const { a } = f();
  try const [b] = await g(a);
  try ({ c } = h());
  try (c, b);
} on break {
  const d = try.result;
  throw d;
}
end();`,
  "a mark before each kind of statement": `async function f() {
  break if err{
    try;
    try for (const a of b) {
      try if (a) {
        try let c = 1
        next()
      }
    }
    try try {
      g();
    } catch {
      h();
    }
    outer: try while (a) {
      continue>
      const d = /{/;
    }
    try break if (b) {
      try class A {}
      g(\`\${a} {\`);
    }
  }
}`,
  "declarations, and a block as an unbraced body": `if (a)
  break if (try.result){
    try var b = {
      c: 1,
    };
    try using c = f();
    try await using d = g();
    try await h();
  } on break {
    if (try.result) {
      f();
    }
  }
end();`,
  steps: `break if list.some((a) => a.bad) {
  first();
  step:
    const a = 1;
    if (a) {
      g();
    }
    h();
  step:
    break if b {
      step:
        g();
    }
    h();
}
end();`,
  "a chain": `if (a) {
  f();
} repeat {
  const b = 1;
} repeat {
  g();
} else {
  h();
}
end();`,
  "angle brackets": `break if a < b <
  try const c = f();
  try g(c > 1);
> on break {
  h();
}
end();`,
};

async function openIn(language) {
  const page = await open(url, { viewport: { width: 1400, height: 1200 } });
  // CodeMirror stops a parse by the clock, which on a busy machine would leave it unfinished.
  await page.clock.setFixedTime(0);
  await page.getByLabel("Language").selectOption(language);
  return page;
}

describe.each(["js", "ts"])("in %s", (language) => {
  test.each(Object.entries(PROGRAMS))("Enter indents %s, with no block closed yet", async (_name, program) => {
    const page = await openIn(language);
    await enter(page, "//");
    for (const line of program.split("\n")) {
      await page.keyboard.press("Enter");
      await page.keyboard.type(line.trim());
      // This removes the brace that the editor has added.
      if (line.endsWith("{")) await page.keyboard.press("Delete");
    }
    expect((await linesOf(page, "source")).slice(1).join("\n")).toBe(program);
  });

  test("Enter indents within the braces that the editor has closed", async () => {
    const page = await openIn(language);
    await enter(page, "//");
    await page.keyboard.type("\nbreak if !try.result.ok {\ntry const { a } = f();\nnext();");
    expect((await linesOf(page, "source")).slice(1)).toEqual([
      "break if !try.result.ok {",
      "  try const { a } = f();",
      "  next();",
      "}",
    ]);
    expect(await page.locator("#source .tok-keyword").allTextContents()).toContain("const");
  });

  test.each(["break err {", "break if (a){", "if (a) {} repeat {", "break a { try; } on break {", "try {"])(
    "Enter opens the block of %s",
    async (head) => {
      const page = await openIn(language);
      await enter(page, "//");
      await page.keyboard.type(`\n${head}\nf();\ng();`);
      expect((await linesOf(page, "source")).slice(1)).toEqual([head, "  f();", "  g();", "}"]);
    },
  );

  test("the code around a half-typed form keeps its colours", async () => {
    const page = await openIn(language);
    const step = 'try const { a } = f("text");';
    const sources = [
      ...["", "!", "try", "try.", "try.res", "a ||", "a."].map((test) => `break if ${test} {\n${step}\n}`),
      ...["break", "break if", "break if a", "break if a &&"].map((head) => `${head}\nconst { a } = f("text");`),
      ...["try", "step", "step:", "continue>", "try."].map((line) => `break if a {\n${line}\n${step}`),
      ...["on", "on break", "on break {"].map((tail) => `break if a { try; } ${tail}\nconst { a } = f("text");`),
      ...["repeat", "repeat {"].map((tail) => `if (a) {} ${tail}\nconst { a } = f("text");`),
      step,
    ];
    for (const source of sources) {
      await enter(page, source);
      expect.soft(await page.locator("#source .tok-keyword").allTextContents(), source).toContain("const");
      expect.soft(await textOf(page, "#source .tok-string"), source).toBe('"text"');
    }
  });

  test("the keywords are ordinary words in standard code", async () => {
    const page = await openIn(language);
    await enter(
      page,
      `// break if a {
const text = "try a" + \`on break { \${repeat}\` + /continue> step:/;
step: for (;;) { p.try(a); break step; }
class A { try() {} break(a) {} }
f({ try: 1, break: 2, step: 3 });`,
    );
    await waitFor(() => textOf(page, "#output .cm-line")).toContain("class A");
    for (const kind of ["keyword", "string", "string2", "comment", "propertyName"])
      expect(await textOf(page, `#source .tok-${kind}`)).toBe(await textOf(page, `#output .tok-${kind}`));
    expect(await textOf(page, "#source .tok-keyword")).toBe("constforbreakclass");
  });
});

// Prettier's own plugins for other parsers. They bring printers too.
import { describe, expect, test } from "vitest";
import { outputOf } from "../support/commands.js";
import { createStackProject } from "../support/stacks.js";

const OURS = "babel-plugin-break-if/prettier";
const SOURCE = `// head
const  text = "é🙂"
async function f(a) {
  break if (try.result.error) { // why
    try const {data} = await g( a ) /* after */
    for (const b of data) { continue>; if (b) { h( ) } repeat { i( ) } }
  } on break { throw try.result.error }
}
`;
const PLAIN = "// break if a { try b() }\nexport default (a)=>a.repeat( 2 )\n";

describe.each([
  ["@prettier/plugin-oxc", "js", "oxc"],
  ["@prettier/plugin-oxc", "ts", "oxc-ts"],
  ["@prettier/plugin-hermes", "js", "hermes"],
])("after %s, in .%s", (other, ending, parser) => {
  function formatter() {
    const project = createStackProject("prettier", { [`ours.${ending}`]: SOURCE, [`plain.${ending}`]: PLAIN });
    return (name, plugins, flags = "") =>
      project.shell(`prettier ${plugins.map((plugin) => `--plugin ${plugin}`).join(" ")} ${flags} ${name}.${ending}`);
  }

  test("the other plugin's parser is chosen, and a file without the syntax is formatted as without us", async () => {
    const format = formatter();
    expect(await outputOf(format("plain", [other, OURS], "--file-info"))).toContain(`"${parser}"`);
    expect(await outputOf(format("plain", [other, OURS]))).toBe(await outputOf(format("plain", [other])));
  });

  const selection = `--range-start ${SOURCE.indexOf("try const")} --range-end ${SOURCE.indexOf("/* after")}`;
  // Prettier itself formats no selection with the parser hermes.
  test.each(parser === "hermes" ? [""] : ["", selection])(
    "the syntax is formatted as with Prettier's own parser %s",
    async (flags) => {
      const format = formatter();
      const expected = await outputOf(format("ours", [OURS], flags));
      expect(expected).toContain("try const { data } = await g(a);");
      expect(await outputOf(format("ours", [other, OURS], flags))).toBe(expected);
    },
  );
});

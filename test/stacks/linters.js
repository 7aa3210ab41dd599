// A project for the native linters, and its twin: the same files without the syntax, and with all else in its place.
import { createStackProject } from "../support/stacks.js";

export const BLOCK = `export async function load(get: () => Promise<{ data: any; error?: Error }>, level: number) {
  break if level === -0 {
    try const { data } = await get();
    const café = "😀"; debugger;
    const both = { "a<'b": 1, "a<'b": 2 };
    try await get();
    return [data, café, both];
  }
}
`;

export const CLEAN = `export async function load(get: () => Promise<{ data: number; error?: Error }>) {
  break if try.result.error {
    try const { data } = await get();
    try await get();
    return data;
  } on break {
    throw try.result.error;
  }
}
`;

/** Makes our files Prettier's to format, so that Biome and oxfmt leave their layout alone. */
export const WITH_PRETTIER = { ".prettierrc": { plugins: ["babel-plugin-break-if/prettier"] } };

/** The stacks with the newest tools, and with those that starters pin. */
export const STACKS = ["linters", "starter-linters"];

export const PLAIN = "let count = 1;\nexport const  list = [...[count]];\ndebugger;\n";

export const withoutSyntax = (text) =>
  text.replace(/break if (.*) \{/g, "if (     $1){").replace(/\btry (?!\{)/g, "    ");

export function linterProject(files, stack = "linters") {
  return createStackProject(stack, {
    "package.json": '{ "type": "module" }\n',
    "biome.json": "{}\n",
    ".gitignore": "node_modules\n",
    ...files,
  });
}

/** Gives a function that runs a command under `exec`, and bare on the twin, each time on fresh files. */
export function besideTwin(files, stack) {
  const [project, twin] = [linterProject({}, stack), linterProject({}, stack)];
  async function outputIn(one, command, options) {
    const { status, stdout, stderr } = await one.shell(command, options);
    const steady = (text) =>
      text
        .replaceAll(one.folder, "<project>")
        .replace(/ in \d+\S*s\b/g, "")
        .replace(/━+/g, "━");
    return {
      status,
      stdout: steady(stdout),
      stderr: steady(stderr),
    };
  }
  const compare = async (command, { before = "", ...options } = {}) => {
    for (const [name, text] of Object.entries(files)) {
      project.write(name, text);
      twin.write(name, typeof text === "string" ? withoutSyntax(text) : text);
    }
    const [ours, theirs] = await Promise.all([
      outputIn(project, `${before}break-if exec ${command}`, options),
      outputIn(twin, `${before}${command}`, options),
    ]);
    return { ours, theirs };
  };
  return Object.assign(compare, { project, twin });
}

/** Such as "src/a.ts:4:5 no-debugger", from the reporter for GitHub. */
export function findingsIn({ stdout }) {
  return (stdout.match(/^::.*/gm) ?? [])
    .map((line) => {
      const value = (key) => new RegExp(`[ ,]${key}=([^,:]*)`).exec(line)[1];
      const path = value("file").replace(/^(<project>|.*\/break-if-\w{6})\//, "");
      return `${path}:${value("line")}:${value("col")} ${value("title").replace(/^.*[/(]|\)$/g, "")}`;
    })
    .sort();
}

export const OXLINT = "oxlint --format=github";
export const BIOME = "biome lint --reporter=github";

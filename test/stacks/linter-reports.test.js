// Under `exec`, oxlint and Biome say and return what they would for the same project without the syntax.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { temporaryFolder } from "../support/project.js";
import { besideTwin, BLOCK, CLEAN, linterProject, PLAIN } from "./linters.js";

const FILES = { "src/[id]/a b.ts": BLOCK, "src/plain.ts": PLAIN };
const sortedLines = (text) => text.split("\n").sort();
const sorted = (list) => list.map((entry) => JSON.stringify(entry)).sort();

/** What must be equal in each format. The tools work on several files at once, so the order is not. */
const ESSENCE = {
  lines: ({ stdout, stderr }) => sortedLines(stdout + stderr),
  // Code frames are our own. Where `CI` is set, oxlint draws its own in colour and with other signs, despite NO_COLOR.
  frames: ({ stdout, stderr }) =>
    sortedLines(
      stripVTControlCharacters(stdout + stderr)
        .replaceAll("⚠", "!")
        .replaceAll("×", "x"),
    )
      .filter(
        (line) =>
          /^( {2}[x!i] | {2}help|\S+.* ━|Found|Exceeded|Finished|Checked)/.test(line) && !/[Ss]afe fix/.test(line),
      )
      .map((line) => line.replace(/ +(FIXABLE +)?━+$/, ""))
      .sort(),
  json({ stdout }) {
    const { diagnostics, summary, number_of_files } = JSON.parse(stdout);
    const { errors, warnings, infos, unchanged } = summary ?? {};
    return [
      sorted(diagnostics.map((one) => ({ ...one, advices: [] }))),
      errors,
      warnings,
      infos,
      unchanged,
      number_of_files,
    ];
  },
  gitlab({ stdout }) {
    const entries = JSON.parse(stdout);
    expect(new Set(entries.map(({ fingerprint }) => fingerprint)).size).toBe(entries.length);
    return sorted(
      entries.map(({ description, check_name, severity, location: { path, lines } }) => [
        description,
        check_name,
        severity,
        path,
        lines.begin,
      ]),
    );
  },
  checkstyle: ({ stdout }) =>
    [...stdout.matchAll(/<file name="(.*?)">([^]*?)<\/file>/g)]
      .flatMap(([, name, errors]) => errors.match(/<error .*?\/>/g).map((error) => name + error))
      .sort(),
  sarif: ({ stdout }) =>
    sorted(
      JSON.parse(stdout).runs[0].results.map(({ ruleId, level, message, locations: [{ physicalLocation }] }) => {
        const { artifactLocation, region } = physicalLocation;
        return [ruleId, level, message, decodeURIComponent(artifactLocation.uri), region];
      }),
    ),
};

async function expectAlike(compare, command, essence, options) {
  const { ours, theirs } = await compare(command, options);
  expect.soft(ESSENCE[essence](ours), command).toEqual(ESSENCE[essence](theirs));
  expect.soft(ours.status, command).toBe(theirs.status);
  return theirs;
}

const SHARED = {
  github: "lines",
  json: "json",
  gitlab: "gitlab",
  checkstyle: "checkstyle",
  sarif: "sarif",
  default: "frames",
};

test.each([
  ["linters", "oxlint -f ", { ...SHARED, unix: "lines", agent: "lines" }],
  ["linters", "biome lint --reporter=", { ...SHARED, concise: "lines", "json-pretty": "json" }],
  ["starter-linters", "oxlint -f ", { gitlab: "gitlab", unix: "lines", default: "frames" }],
  ["starter-linters", "biome lint --reporter=", { github: "lines", json: "json", sarif: "sarif", default: "frames" }],
  ["biome-2.2", "biome lint --reporter ", { github: "lines", gitlab: "gitlab" }],
  ["biome-2.2", "biome lint", { "": "frames" }],
])("each reporter of %s's `%s`", async (stack, command, reporters) => {
  const compare = besideTwin(FILES, stack);
  for (const [name, essence] of Object.entries(reporters)) {
    // With other files' findings, and without any other file.
    for (const target of ["src", "'src/[id]'"]) {
      const { stdout, stderr } = await expectAlike(compare, `${command}${name} ${target}`, essence);
      expect(stdout + stderr).toMatch(/debugger/i);
    }
  }
});

test("the surroundings pick the format as they do without us", async () => {
  const compare = besideTwin({ ...FILES, "biome.json": '{ "formatter": { "enabled": false } }' });
  await expectAlike(compare, "oxlint", "lines", { env: { GITHUB_ACTIONS: "true" } });
  await expectAlike(compare, "oxlint", "lines", { env: { AI_AGENT: "test" } });
  for (const CI of ["true", undefined]) await expectAlike(compare, "oxlint", "frames", { env: { CI } });
  const { ours, theirs } = await compare("biome ci src", { env: { GITHUB_ACTIONS: "true" } });
  expect(sortedLines(ours.stdout)).toEqual(sortedLines(theirs.stdout));
  expect(ours.stdout).toContain("a b.ts,line=4");
});

test("oxlint's limits on warnings count both kinds of file", async () => {
  const compare = besideTwin({
    ...FILES,
    "deny.json": { options: { denyWarnings: true } },
    "four.json": { options: { maxWarnings: 4 } },
    "src/clean.ts": "export const one = 1;\n",
  });
  const statuses = [];
  for (const flags of [
    ...[0, 3, 4, 5].map((count) => `--max-warnings ${count} src`),
    "--max-warnings=2 'src/[id]'",
    "--max-warnings=3 'src/[id]'",
    "--deny-warnings src/clean.ts 'src/[id]/a b.ts'",
    "--deny-warnings --quiet 'src/[id]'",
    "-c deny.json 'src/[id]'",
    "--config=four.json src",
    "-D no-dupe-keys --quiet src",
    "-D no-dupe-keys --silent src",
    "-A all --deny-warnings src",
    "--ignore-pattern src src",
  ]) {
    statuses.push((await expectAlike(compare, `oxlint ${flags}`, "frames")).status);
  }
  expect(statuses.join("")).toBe("11101011111100");
});

test("Biome's levels count both kinds of file", async () => {
  const compare = besideTwin(FILES);
  const statuses = [];
  for (const flags of [
    "--only noExplicitAny",
    "--only=noExplicitAny --error-on-warnings",
    "--only=noExplicitAny --error-on-warnings --diagnostic-level=error",
    "--only=noCompareNegZero",
    "--skip=suspicious",
    "--diagnostic-level error",
  ]) {
    statuses.push((await expectAlike(compare, `biome lint ${flags} src`, "frames")).status);
  }
  expect(statuses.join("")).toBe("010101");

  const { stderr } = (await compare("biome lint --max-diagnostics=1 'src/[id]'")).ours;
  expect(stderr.match(/ lint\/\S+ ━/g)).toHaveLength(1);
  expect(stderr).toMatch(/not shown .*: 3\b[^]*Found 3 errors\.\nFound 1 warning\./);
});

test.each(["oxlint --threads=1", "biome lint", "biome check --reporter=github", "biome ci"])(
  "`%s` reports on another file to the letter",
  async (command) => {
    const files = { "src/plain.ts": PLAIN, "src/other.ts": "export const one = 1;\n" };
    const compare = besideTwin(files);
    compare.project.write("src/clean.ts", CLEAN);
    await compare.project.shell("break-if exec biome format --write src/clean.ts");
    compare.twin.write("src/clean.ts", "export const two = 2;\n");
    const { ours, theirs } = await compare(`${command} src`);
    expect(ours).toEqual(theirs);
    expect(ours.stdout + ours.stderr).toContain("src/plain.ts");
  },
);

test("a code frame shows the source", async () => {
  const project = linterProject({ "a.ts": CLEAN.replace("try.result.error {", "try.result.data === -0 {") });
  for (const command of ["oxlint", "biome lint"]) {
    const { stdout, stderr } = await project.shell(`break-if exec ${command}`);
    expect(stdout + stderr).toMatch(/a\.ts:2:12[^]*> 2 \| {3}break if try\.result\.data === -0 \{\n +\| {12}\^{22}\n/);
    expect(stdout + stderr).not.toMatch(/\b_[a-z]/);
  }
});

test.each([
  ["oxlint -f junit", '"junit"'],
  ["oxlint --no-ignore", '"--no-ignore"'],
  ["oxlint --suppress-all", '"--suppress-all"'],
  ["biome lint --reporter=summary", '"summary"'],
  ["biome check --reporter=json --reporter=github", '"--reporter=github"'],
  ["biome lint --reporter-file=report.txt", '"--reporter-file"'],
  ["biome check --watch", '"--watch"'],
])("`%s` is refused by name, but only on files with the syntax", async (command, name) => {
  const compare = besideTwin({ "ours/a.ts": BLOCK, "plain/b.ts": "export const one = 1;\n" });
  compare.project.write("ours/a.ts", BLOCK);
  const { status, stdout, stderr } = await compare.project.shell(`break-if exec ${command}`);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(`${name} is not supported`);
  if (command.includes("watch")) return;
  const { ours, theirs } = await compare(command.replace(/(oxlint|lint|check) /, "$1 plain "));
  expect([ours.status, ours.stderr]).toEqual([0, theirs.stderr]);
});

test.each([
  ["oxlint", "A new kind of report"],
  ["biome lint", "::error a new kind of annotation"],
])("a report of %s in an unknown form fails the run", async (command, report) => {
  const project = linterProject({ "a.ts": CLEAN, [`tools/${command.split(" ")[0]}`]: `#!/bin/sh\necho "${report}"\n` });
  const { status, stderr } = await project.shell(`chmod +x tools/* && break-if exec tools/${command}`);
  expect([status, stderr]).toEqual([1, expect.stringContaining("does not know this version")]);
});

test("a wrong flag or config gets the tool's own message", async () => {
  const compare = besideTwin({ ...FILES, "broken/biome.json": "{ linter", "broken.json": "{ rules" });
  for (const command of [
    "oxlint --nonsense",
    "oxlint -c broken.json",
    "biome lint --nonsense",
    "biome lint --config-path=broken src",
  ]) {
    const { ours, theirs } = await compare(command);
    expect(ours, command).toEqual(theirs);
    expect(ours.status).toBe(1);
  }
});

test("a report on clean files with the syntax alone has oxlint's empty lists", async () => {
  const compare = besideTwin({ "a.ts": BLOCK });
  for (const format of ["sarif", "gitlab", "json", "checkstyle"]) {
    await expectAlike(compare, `oxlint -A all -f ${format} a.ts`, format === "checkstyle" ? "lines" : format);
  }
});

const PRINTING_PLUGIN = `console.log('loading {"rules": [] [ a.ts');
console.log("[]");
process.on("exit", () => console.log("{ done"));
export default { meta: { name: "noisy" }, rules: { visit: { create: () => (console.log("{}"), {}) } } };
`;

test("the lines that a config or a plugin prints stay, and so does each report", async () => {
  const compare = besideTwin({
    ...FILES,
    "tsconfig.json": {},
    "noisy.js": PRINTING_PLUGIN,
    "oxlint.config.ts": `console.log("package.json");
      export default { jsPlugins: ["./noisy.js"], rules: { "noisy/visit": "error" }, options: { maxWarnings: 4 } };`,
  });
  const withoutPrinted = ({ stdout }) => ({
    stdout: stdout.replace(/^(loading .*|\[\]|\{\}|package\.json)\n|\{ done\n/gm, ""),
    stderr: "",
  });
  for (const [format, essence] of Object.entries({ ...SHARED, unix: "lines" })) {
    for (const target of ["src", "'src/[id]'"]) {
      const { ours, theirs } = await compare(`oxlint -f ${format} ${target}`);
      expect.soft(ESSENCE[essence](withoutPrinted(ours)), format).toEqual(ESSENCE[essence](withoutPrinted(theirs)));
      expect.soft([ours.status, ours.stdout], format).toEqual([theirs.status, expect.stringContaining("loading {")]);
    }
  }
});

test.each(["a,b", "100%41", "é &'x", 'a"b:c'])("a temporary folder named %s changes no report", async (name) => {
  const compare = besideTwin(FILES);
  const TMPDIR = join(temporaryFolder(), name);
  mkdirSync(TMPDIR);
  for (const [reporter, essence] of Object.entries(SHARED)) {
    await expectAlike(compare, `biome lint --reporter=${reporter} src`, essence, { env: { TMPDIR } });
  }
  await expectAlike(compare, "oxlint -f sarif src", "sarif", { env: { TMPDIR } });
});

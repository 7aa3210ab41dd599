// nyc under /register counts what it counts on the same guards written by hand.
import { expect, test } from "vitest";
import { outputOf } from "../support/commands.js";
import { createStackProject } from "../support/stacks.js";

const jobWith = (body, type) => `function job(step${type}) {
  let err${type};
${body}
  return err;
}
function unused() {
  return 0;
}
module.exports = [job(() => 0), job(() => 1), unused];
`;
const BLOCK = "  break if err {\n    try err = step();\n    try err = step();\n  }";
const BY_HAND = "  steps: {\n    err = step(); if (err) break steps;\n    err = step(); if (err) break steps;\n  }";

async function lcovOf(name, source) {
  const project = createStackProject("nyc", { "package.json": { type: "commonjs" }, [name]: source });
  const flags = "--cache=false --reporter=lcovonly --extension=.js --extension=.ts";
  await outputOf(project.shell(`nyc ${flags} node --require babel-plugin-break-if/register "${name}"`));
  return project.read("coverage/lcov.info").match(/^(SF|FNDA|DA|BRDA):.*/gm);
}

test.each(["job.js", "c# é/job.js"])("%s", async (name) => {
  const ours = await lcovOf(name, jobWith(BLOCK, ""));
  expect(ours).toEqual(expect.arrayContaining([`SF:${name}`, "DA:4,2", "DA:5,1", "DA:10,0", "BRDA:5,1,0,0"]));
  expect(ours).toEqual(await lcovOf(name, jobWith(BY_HAND, "")));
});

// There a check and its jump lead to one place, and nyc adds up their counts.
test("in TypeScript, the same lines have run, and the branches have the same counts", async () => {
  const recordsOf = async (body) =>
    (await lcovOf("src/job.ts", jobWith(body, ": any"))).map((record) =>
      record.replace(/^(DA:\d+),[1-9]\d*/, "$1,ran"),
    );
  const ours = await recordsOf(BLOCK);
  expect(ours).toEqual(
    expect.arrayContaining(["SF:src/job.ts", "DA:5,ran", "DA:10,0", "BRDA:4,0,0,1", "BRDA:5,1,0,0"]),
  );
  expect(ours).toEqual(await recordsOf(BY_HAND));
});

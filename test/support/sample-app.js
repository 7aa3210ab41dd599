import { originsOf, positionsOf } from "./positions.js";

export const JOB = `export function job(failAt: number): string {
  let err: string | null = null;
  const attempt = (n: number) => (n === failAt ? "failed at " + n : null);
  break if err !== null {
    try err = attempt(1);
    try err = attempt(2);
    return "finished";
  }
  return err;
}
`;
export const JOB_JS = JOB.replace(/: (number|string( \| null)?)/g, "");

export const mainFor = (ending) => `import { job } from "./job.${ending}";\nconsole.log(job(2), job(0));\n`;
export const OUTPUT = "failed at 2 finished\n";

/** Where the bundle's map puts the statement after the checkpoints, and where it should. */
export function mappedLiteral(project, bundle, source) {
  const result = { code: project.read(bundle), map: project.read(`${bundle}.map`) };
  const [{ line, column }] = positionsOf(result.code, "finished");
  const quoted = result.code.split("\n")[line - 1].slice(column - 1, column + "finished".length);
  return { actual: originsOf(result, quoted), expected: positionsOf(source, '"finished"') };
}

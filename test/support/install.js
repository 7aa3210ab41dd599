import { outputOf, run } from "./commands.js";
import { temporaryFolder } from "./project.js";

/** Installs us and Babel in an empty project with the real npm, and gives the code that they make of a block. */
export async function installAndCompile(specifier, babel) {
  const cwd = temporaryFolder();
  await outputOf(run("npm", ["init", "--yes"], { cwd }));
  await outputOf(run("npm", ["install", "--prefer-offline", "--no-audit", specifier, babel], { cwd }));
  const script = `require("@babel/core").transformSync("break if a { try b(); }", { plugins: ["break-if"] }).code`;
  return outputOf(run(process.execPath, ["--print", script], { cwd }));
}

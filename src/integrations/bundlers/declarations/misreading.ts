// Whether a declaration plugin is about to read a file with the syntax from disk.
import { relative, resolve } from "node:path";
import { nearestTsconfigs } from "../../../hosts/tsconfig.ts";
import { movedDetail, warnOnce } from "../../../hosts/warnings.ts";
import { isUnderExec } from "../../shared/exec.ts";
import { compilerOf, type DtsOptions } from "./rolldown-dts.ts";
import { ROLLDOWN_DTS, type DeclarationTool, type DeclarationTools } from "./tools.ts";

export interface Build {
  tools: DeclarationTools;
  root: string;
  entries: string[];
  dts?: DtsOptions | undefined;
  /** Leaves out the files that only a tsconfig includes. */
  followsOnlyImports?: boolean;
}

/** Says why the build must stop, if one of its plugins is about to misread a file. */
export async function misreadingIn(build: Build): Promise<string | undefined> {
  for (const tool of build.tools.unrecognisable) {
    const problem = await misreadingBy([tool], build);
    const consequence = `If this build uses it, its output may be wrong. ${problem}`;
    if (problem) warnOnce(movedDetail(tool.title, "we cannot tell whether a build has it", consequence));
  }
  return misreadingBy(build.tools.inUse, build);
}

async function misreadingBy(tools: DeclarationTool[], build: Build): Promise<string | undefined> {
  const { root, entries, dts = {}, followsOnlyImports } = build;
  const hasRolldownDts = tools.includes(ROLLDOWN_DTS);
  if (tools.length === 0 || (isUnderExec() && !hasRolldownDts)) return undefined;

  const { filesOf, filesWithSyntaxFrom, tsconfigsAt } = await import("./type-graph.ts");
  const { tsconfig } = dts;
  // We cannot see which config a plugin was given.
  const near = tsconfigsAt(nearestTsconfigs(root));
  const given = typeof tsconfig === "string" ? tsconfigsAt([resolve(root, tsconfig)]) : [];
  const compiler = hasRolldownDts ? compilerOf(dts, tsconfig === undefined ? near : given, root) : undefined;
  // Oxc gets its text from the bundler. Outside tsdown we can only guess that it is in use.
  if (compiler === "oxc" && tsconfig !== undefined) tools = tools.filter((tool) => tool !== ROLLDOWN_DTS);
  const isNative = compiler === "native";
  if (tools.length === 0 || (isUnderExec() && !isNative)) return undefined;

  const readsProject = !followsOnlyImports && tools.some((tool) => tool.readsProject);
  const starts = readsProject ? [...entries, ...filesOf(near, root)] : entries;
  const [file] = await filesWithSyntaxFrom(starts, root, [...given, ...near]);
  if (file === undefined) return undefined;

  const problem = `${relative(root, file)}: ${tools[0]!.title} reads this file from disk, and would misread the break-if syntax.`;
  return isNative
    ? `${problem} It runs a native compiler, such as TypeScript 7, which \`break-if exec\` alone does not reach. ` +
        "Also set `isolatedDeclarations` in tsconfig.json, or `dts: { tsgo: { vfs: true } }` in tsdown's config."
    : `${problem} Put \`break-if exec\` before the command that starts this build.`;
}

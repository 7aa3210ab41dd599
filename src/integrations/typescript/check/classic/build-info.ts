// tsc trusts a .tsbuildinfo file to skip work. In a project with our syntax, that is safe only if this version of
// `check` wrote the file. So we add a signature when tsc writes one, and test it when tsc reads one.
import { dirname, resolve } from "node:path";
import type * as ts from "typescript";
import { usesSyntax } from "../../../../text/index.ts";
import { versionOf } from "../../../../hosts/packages.ts";
import { mayBeChecked } from "../../checked-file.ts";
import { checkedFileOf, hasOurErrors } from "./source-files.ts";
import type { BuildInfo, EmitHost, Tsc } from "./tsc.ts";

/** Raise this when `check` emits different JavaScript for the same source, so that incremental builds emit again. */
const EMIT_FORMAT = 2;

export function distrustForeignBuildInfo(tsc: Tsc, system: ts.System): void {
  const { emitFiles, getBuildInfo } = tsc;
  const signature = `break-if ${versionOf("babel-plugin-break-if")}, format ${EMIT_FORMAT}`;

  function signedBuildInfo(host: EmitHost): BuildInfo | undefined {
    const info = host.getBuildInfo();
    const files = host.getSourceFiles();
    if (!info || !files.some(checkedFileOf)) return info;
    // `-b --noCheck` would call the project up to date, whatever errors the build info lists. A signature that does not
    // match makes the next run build it again.
    const isIncomplete = host.getCompilerOptions().noCheck && files.some(hasOurErrors);
    return { ...info, breakIf: isIncomplete ? `${signature}, which found errors` : signature };
  }
  tsc.emitFiles = (resolver, host, ...rest) =>
    emitFiles(resolver, { ...host, getBuildInfo: () => signedBuildInfo(host) }, ...rest);

  function listsOurFile({ fileNames, root }: BuildInfo, folder: string): boolean {
    return (fileNames ?? root ?? []).some((name) => {
      if (typeof name !== "string" || !mayBeChecked(name)) return false;
      return usesSyntax(system.readFile(resolve(folder, name)) ?? "", name);
    });
  }
  tsc.getBuildInfo = (path, text) => {
    const info = getBuildInfo(path, text);
    if (!info) return info;
    const isTrusted = info.breakIf ? info.breakIf === signature : !listsOurFile(info, dirname(path));
    if (isTrusted) return info;
    // tsc ignores the build info of another version of itself, and prints that version under `--verbose`.
    const writer = info.breakIf ? `with ${info.breakIf}` : "without break-if";
    return { ...info, version: `${info.version} ${writer}` };
  };
}

// tsc trusts a .tsbuildinfo file to skip work. If the project uses the syntax, it may do so only if this version wrote it.
import { dirname, resolve } from "node:path";
import type * as ts from "typescript";
import { usesSyntax } from "../../../../text/index.ts";
import { versionOf } from "../../../../hosts/packages.ts";
import { mayBeChecked } from "../../checked-file.ts";
import { checkedOf, hasOurErrors } from "./source-files.ts";
import type { BuildInfo, EmitHost, Tsc } from "./tsc.ts";

/** Raise it when `check` emits other JavaScript for the same source, so that incremental builds replace the old. */
const EMIT_FORMAT = 2;

export function distrustForeignBuildInfo(tsc: Tsc, system: ts.System): void {
  const { emitFiles, getBuildInfo } = tsc;
  const signature = `break-if ${versionOf("babel-plugin-break-if")}, format ${EMIT_FORMAT}`;

  function signed(host: EmitHost): BuildInfo | undefined {
    const [info, files] = [host.getBuildInfo(), host.getSourceFiles()];
    if (!info || !files.some(checkedOf)) return info;
    // `-b --noCheck` would call the project up to date, whatever errors the build info lists.
    const isIncomplete = host.getCompilerOptions().noCheck && files.some(hasOurErrors);
    return { ...info, breakIf: isIncomplete ? `${signature}, which found errors` : signature };
  }
  tsc.emitFiles = (resolver, host, ...rest) =>
    emitFiles(resolver, { ...host, getBuildInfo: () => signed(host) }, ...rest);

  function listsOurFile({ fileNames, root }: BuildInfo, folder: string): boolean {
    return (fileNames ?? root ?? []).some(
      (name) =>
        typeof name === "string" &&
        mayBeChecked(name) &&
        usesSyntax(system.readFile(resolve(folder, name)) ?? "", name),
    );
  }
  tsc.getBuildInfo = (path, text) => {
    const info = getBuildInfo(path, text);
    if (!info || (info.breakIf ? info.breakIf === signature : !listsOurFile(info, dirname(path)))) return info;
    // tsc starts afresh after another version of itself, and names that version under `--verbose`.
    return { ...info, version: `${info.version} ${info.breakIf ? `with ${info.breakIf}` : "without break-if"}` };
  };
}

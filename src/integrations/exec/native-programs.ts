// Native programs read the disk past our preload. Those from npm start as a Node script, where it can still meet them.
import { spawnSync } from "node:child_process";
import { basename } from "node:path";
import { typeScriptOfScript } from "../../hosts/typescript.ts";

/** Set for a tool that has been given a mirror, or needs none. */
export const NEEDS_NO_PRELOAD = "BREAK_IF_EXEC_NATIVE";

export type MirroredName = "oxlint" | "biome" | "oxfmt";

export function mirroredToolOf(command: string): MirroredName | undefined {
  return /^(oxlint|biome|oxfmt)(?:\.cmd|\.exe)?$/i.exec(basename(command))?.[1]!.toLowerCase() as MirroredName;
}

/** For the script that this process is about to run, as in `break-if exec npm run lint`. May not return. */
export function meetNativeProgram(script: string, ourCommand: string): void {
  function handOver(...command: string[]): never {
    const env = { ...process.env, [NEEDS_NO_PRELOAD]: "1" };
    const args = [ourCommand, ...command, ...process.argv.slice(2)];
    process.exit(spawnSync(process.execPath, args, { stdio: "inherit", env }).status ?? 1);
  }
  if (/[\\/]node_modules[\\/](oxlint|oxfmt|@biomejs[\\/]biome)[\\/]bin[\\/]/.test(script) && mirroredToolOf(script)) {
    handOver("exec", script);
  }

  const typescript = /[\\/](bin[\\/]tsc|lib[\\/]tsc\.js)$/.test(script) ? typeScriptOfScript(script) : undefined;
  if (!typescript || parseInt(typescript.version) < 7) return;
  // Only a tool starts this file, as `next build` does. Its user cannot put `check` there.
  if (script.endsWith(".js") && typescript.api) handOver("check");
  process.stderr.write(
    `break-if: The tsc of TypeScript ${typescript.version} is a native program, so it cannot read the syntax under exec. ` +
      'Run "break-if check" in its place, with the same arguments.\n',
  );
}

import { packageManagerOf } from "../../hosts/package-manager.ts";
import { refusalOf, typeScriptAfter } from "../../hosts/versions.ts";
import { CheckError } from "./check/check-error.ts";
import { findCheckingTypeScript } from "./checking-typescript.ts";

/** `break-if check`. Gives no exit code where tsc sets its own. */
export async function checkCommand(args: string[]): Promise<number | undefined> {
  try {
    return await check(args);
  } catch (error) {
    if (!(error instanceof CheckError)) throw error;
    // tsc prints its errors to standard output.
    (error.message.startsWith("error TS") ? process.stdout : process.stderr).write(`${error.message}\n`);
    return 1;
  }
}

async function check(args: string[]): Promise<number | undefined> {
  const projects = args.filter((_, index) => /^--?(p|project|b|build)$/i.test(args[index - 1] ?? ""));
  const typescript = findCheckingTypeScript([".", ...projects]);
  if (!typescript) askToInstall("6", "TypeScript is not installed here.");
  const refusal = refusalOf("tsc", typescript.version);
  if (refusal) askToInstall(typeScriptAfter(typescript.version), refusal);
  if (typescript.api === "native") return (await import("./check/native/run.ts")).runNativeCheck(typescript, args);
  (await import("./check/classic/run.ts")).runClassicCheck(typescript, args);
  return undefined;
}

function askToInstall(version: string, reason: string): never {
  const { addDev } = packageManagerOf(process.cwd());
  throw new CheckError(`break-if check: ${reason}\nRun: ${addDev} typescript@${version}`);
}

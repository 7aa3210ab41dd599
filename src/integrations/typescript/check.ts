import { packageManagerOf } from "../../hosts/package-manager.ts";
import { refusalOf, suggestedTypeScriptVersion } from "../../hosts/versions.ts";
import { CheckError } from "./check/check-error.ts";
import { findCheckingTypeScript } from "./checking-typescript.ts";

/** Runs `break-if check`. Returns the exit code, or `undefined` with a classic tsc, which sets the code itself. */
export async function checkCommand(args: string[]): Promise<number | undefined> {
  try {
    return await runCheck(args);
  } catch (error) {
    if (!(error instanceof CheckError)) throw error;
    // tsc prints its errors to standard output.
    const stream = error.message.startsWith("error TS") ? process.stdout : process.stderr;
    stream.write(`${error.message}\n`);
    return 1;
  }
}

/** Matches the flags whose next argument may name a project. */
const PROJECT_FLAG = /^--?(p|project|b|build)$/i;

async function runCheck(args: string[]): Promise<number | undefined> {
  const projects = args.filter((_, index) => PROJECT_FLAG.test(args[index - 1] ?? ""));
  const typescript = findCheckingTypeScript([".", ...projects]);
  if (!typescript) askToInstall(/* version */ "6", "TypeScript is not installed here.");
  const refusal = refusalOf("tsc", typescript.version);
  if (refusal) askToInstall(suggestedTypeScriptVersion(typescript.version), refusal);
  if (typescript.api === "native") {
    const { runNativeCheck } = await import("./check/native/run.ts");
    return runNativeCheck(typescript, args);
  }
  const { runClassicCheck } = await import("./check/classic/run.ts");
  runClassicCheck(typescript, args);
  return undefined;
}

function askToInstall(version: string, reason: string): never {
  const { addDev } = packageManagerOf(process.cwd());
  throw new CheckError(`break-if check: ${reason}\nRun: ${addDev} typescript@${version}`);
}

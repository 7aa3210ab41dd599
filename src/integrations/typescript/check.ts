import { findTypeScript } from "../../hosts/typescript.ts";
import { refusalOf } from "../../hosts/versions.ts";
import { CheckError } from "./check/check-error.ts";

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
  const typescript = findTypeScript([".", ...projects]);
  if (!typescript) {
    throw new CheckError("break-if check: TypeScript is not installed here. Run: npm install --save-dev typescript@6");
  }
  const refusal = refusalOf("tsc", typescript.version);
  if (refusal) throw new CheckError(`break-if check: ${refusal}`);
  if (typescript.api === "native") return (await import("./check/native/run.ts")).runNativeCheck(typescript, args);
  (await import("./check/classic/run.ts")).runClassicCheck(typescript, args);
  return undefined;
}

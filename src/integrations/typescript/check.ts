import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { CheckError } from "./native-flags.ts";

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
  const manifestPath = findTypeScript(args);
  const requireThere = createRequire(manifestPath);
  const { name, version } = requireThere(manifestPath) as { name: string; version: string };
  const [major = 0, minor = 0] = version.split(".").map(Number);
  if (major < 5 || (major === 7 && minor === 0)) {
    throw new CheckError(`break-if check: TypeScript ${version} is not supported. Install 5.9, 6, or 7.1 or later.`);
  }
  if (major >= 7)
    return (await import("./native-check.ts")).runNativeCheck((entry) => requireThere.resolve(entry), args);

  // That package only forwards to the real one, and Volar must patch tsc's own text.
  const folder = dirname(
    name === "@typescript/typescript6" ? requireThere.resolve("@typescript/old/package.json") : manifestPath,
  );
  (await import("./classic-check.ts")).runClassicCheck(join(folder, "lib/tsc.js"), args);
  return undefined;
}

/** The TypeScript of the working directory, or else that of the project named. */
function findTypeScript(args: string[]): string {
  const named = args.filter((_, index) => /^--?(p|project|b|build)$/i.test(args[index - 1] ?? ""));
  for (const folder of [".", ...named]) {
    try {
      return createRequire(resolve(folder, "_")).resolve("typescript/package.json");
    } catch {
      continue;
    }
  }
  throw new CheckError("break-if check: TypeScript is not installed here. Run: npm install --save-dev typescript@6");
}

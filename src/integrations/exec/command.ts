import { mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { isatty } from "node:tty";
import spawn from "cross-spawn";
import { foldersUpFrom } from "../../hosts/files.ts";
import { checkVersion } from "../../hosts/versions.ts";
import { execEnvironment } from "./environment.ts";
import { RunFolder } from "./run-folder.ts";

const SIGNALS = ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP", "SIGUSR2"] as const;
const REPORT_INTERVAL = 250;
const [CANNOT_RUN, NOT_FOUND] = [126, 127];

function runToEnd(command: string, args: string[], folder: string): Promise<number | NodeJS.Signals> {
  const pathKey = Object.keys(process.env).find((key) => key.toUpperCase() === "PATH") ?? "PATH";
  // The project's tools are found as in a script of package.json.
  const bins = foldersUpFrom(process.cwd()).map((one) => join(one, "node_modules", ".bin"));
  const path = [...bins, process.env[pathKey]].filter(Boolean).join(delimiter);
  const env = execEnvironment({ ...process.env, [pathKey]: path }, folder);
  const child = spawn(command, args, { env, stdio: "inherit" });
  for (const signal of SIGNALS) {
    // A terminal sends these to the command itself, and many tools take a second one for "stop at once".
    const isSentToBoth = isatty(0) && (signal === "SIGINT" || signal === "SIGQUIT");
    process.on(signal, () => void (isSentToBoth || child.kill(signal)));
  }
  return new Promise((resolve) => {
    child.on("exit", (code, signal) => resolve(signal ?? code!));
    child.on("error", ({ code, message }: NodeJS.ErrnoException) => {
      process.stderr.write(`break-if: ${code === "ENOENT" ? `There is no command "${command}".` : message}\n`);
      resolve(code === "ENOENT" ? NOT_FOUND : CANNOT_RUN);
    });
  });
}

export async function execCommand(command: string, args: string[]): Promise<number> {
  const run = new RunFolder(mkdtempSync(join(tmpdir(), "break-if-exec-")));
  // The tool may swallow an error, or hide the output of its workers, so messages are printed from here.
  const printNews = (): void => run.newReports().forEach((message) => process.stderr.write(`break-if: ${message}\n`));
  const timer = setInterval(printNews, REPORT_INTERVAL);
  const ending = await runToEnd(command, args, run.path);
  clearInterval(timer);
  printNews();
  if (run.readSources().length > 0) checkVersion("node", process.versions.node);
  const hasFailed = run.hasOpenReport();
  rmSync(run.path, { recursive: true, force: true, maxRetries: 3 });

  if (typeof ending === "number") return ending || Number(hasFailed);
  process.removeAllListeners(ending);
  process.kill(process.pid, ending);
  return 128 + constants.signals[ending];
}

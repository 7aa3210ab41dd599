#!/usr/bin/env node
import { HELP, UsageError } from "./usage.ts";

/** Loads only the command that is asked for. Returns its exit code, or `undefined` if it sets the code itself. */
async function runCommand([command, ...args]: string[]): Promise<number | undefined> {
  switch (command) {
    case "init":
      return (await import("./init-command.ts")).initCommand(args);
    case "compile":
      return (await import("./compile-command.ts")).compileCommand(args);
    case "eject":
      return (await import("./eject-command.ts")).ejectCommand(args);
    case "check":
      return (await import("../typescript/check.ts")).checkCommand(args);
    case "exec": {
      const [tool, ...toolArgs] = args[0] === "--" ? args.slice(1) : args;
      if (tool === "-h" || tool === "--help") return runCommand([tool]);
      if (!tool || tool.startsWith("-")) throw new UsageError("Name the tool to run, as in: break-if exec vue-tsc.");
      return (await import("../exec/command.ts")).execCommand(tool, toolArgs);
    }
    case "-h":
    case "--help":
      process.stdout.write(HELP);
      return 0;
    case "-v":
    case "--version": {
      const { versionOf } = await import("../../hosts/packages.ts");
      process.stdout.write(`${versionOf("babel-plugin-break-if")}\n`);
      return 0;
    }
    default:
      throw new UsageError(
        command === undefined
          ? "Name a command: init, compile, check, exec or eject."
          : `Unknown command "${command}".`,
      );
  }
}

function isUsageError(error: unknown): error is Error {
  return error instanceof UsageError || String((error as NodeJS.ErrnoException).code).startsWith("ERR_PARSE_ARGS");
}

// A program such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

runCommand(process.argv.slice(2)).then(
  (exitCode) => {
    process.exitCode ??= exitCode;
  },
  (error: unknown) => {
    if (!isUsageError(error)) throw error;
    process.stderr.write(`break-if: ${error.message}\nSee break-if --help.\n`);
    process.exitCode = 2;
  },
);

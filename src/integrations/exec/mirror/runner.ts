// Runs a tool and captures its output. Once a signal has come, no further run starts.
import { resolve, sep } from "node:path";
import { text } from "node:stream/consumers";
import { setImmediate } from "node:timers/promises";
import { startCommand, type ExitStatus } from "../run-command.ts";
import { FORWARDED_SIGNALS } from "../signals.ts";
import type { ToolOutput } from "./tool.ts";

/** Thrown if a signal has ended us or the tool, or if the tool cannot be started. Nothing is left to print. */
export class Stopped extends Error {
  constructor(readonly status: ExitStatus) {
    super();
  }
}

export class ToolRunner {
  #interrupt: NodeJS.Signals | undefined;
  readonly #program: string;

  constructor(
    command: string,
    private readonly env: NodeJS.ProcessEnv,
  ) {
    // A relative path would be resolved in the mirror.
    this.#program = command.includes("/") || command.includes(sep) ? resolve(command) : command;
    for (const signal of FORWARDED_SIGNALS) {
      process.on(signal, () => {
        this.#interrupt = signal;
      });
    }
  }

  /** Returns the signal that has come, if any. Node delivers one only between tasks, so this first waits for that. */
  async pendingInterrupt(): Promise<NodeJS.Signals | undefined> {
    await setImmediate();
    return this.#interrupt;
  }

  async throwIfInterrupted(): Promise<void> {
    const interrupt = await this.pendingInterrupt();
    if (interrupt) throw new Stopped(interrupt);
  }

  async run(args: string[], cwd: string, extraEnv: NodeJS.ProcessEnv = {}): Promise<ToolOutput> {
    await this.throwIfInterrupted();
    const env = { ...this.env, PWD: cwd, ...extraEnv };
    const { child, ended } = startCommand(this.#program, args, { cwd, env, stdio: ["inherit", "pipe", "pipe"] });
    const texts = Promise.all([text(child.stdout!), text(child.stderr!)]);
    // A failed read is thrown below, unless the run was stopped. Until then it must not count as unhandled.
    texts.catch(() => {});
    const status = await ended;

    if (typeof status === "string" || this.#interrupt || child.pid === undefined) {
      // A native program may outlive its launcher script, and would hold the pipes open.
      child.stdout!.destroy();
      child.stderr!.destroy();
      throw new Stopped(this.#interrupt ?? status);
    }
    const [stdout, stderr] = await texts;
    return { status, stdout, stderr };
  }
}

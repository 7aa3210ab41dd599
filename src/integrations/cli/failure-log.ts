import { EncodingError } from "../../hosts/encoding.ts";
import { isLocatedError } from "../../text/index.ts";
import { RewriteError } from "../shared/replace-files.ts";
import { InputError } from "./usage.ts";

/** Collects error messages, so that one bad input does not stop the others. */
export class FailureLog {
  readonly messages: string[] = [];

  /** Runs `action`, and records what it throws as a failure of the input called `name`. */
  attempt(name: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      this.record(name, error);
    }
  }

  record(name: string, error: unknown): void {
    const isAboutFile = error instanceof InputError || error instanceof RewriteError || error instanceof EncodingError;
    const namesItsFile = isAboutFile || isLocatedError(error);
    this.messages.push(namesItsFile ? error.message : `${name}: ${(error as Error).message}`);
  }

  /** Prints the messages, and returns the command's exit code. */
  print(): number {
    for (const message of this.messages) process.stderr.write(`${message}\n\n`);
    return this.messages.length > 0 ? 1 : 0;
  }
}

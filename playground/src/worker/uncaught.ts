import { format } from "./format.ts";
import type { Print } from "./limits.ts";
import { lineOfThrown } from "./places.ts";

/** Prints what the module at `url` leaves uncaught. Returns the handler for a crash of the module itself. */
export function watchUncaught(url: string, printUncaught: Print, printCrash: Print): (thrown: unknown) => void {
  let crash: { thrown: unknown } | undefined;

  function report(event: Event, thrown: unknown, reportedLine?: number): void {
    event.preventDefault();
    const print = crash ? printCrash : printUncaught;
    print({ kind: "uncaught", text: format(["Uncaught", thrown]), line: lineOfThrown(thrown, url) ?? reportedLine });
  }

  revealJsonErrors();
  self.addEventListener("unhandledrejection", (event) => report(event, event.reason));
  self.addEventListener("error", (event) =>
    report(event, crash ? crash.thrown : event.error, event.filename === url ? event.lineno : undefined),
  );

  // Only the event has the line of a syntax error. But it hides the value if that comes from no script.
  return (thrown) => {
    crash = { thrown };
    reportError(thrown);
    crash = undefined;
  };
}

/** Chromium fires no event for the error of its own `json()`, which it counts as another origin's. */
function revealJsonErrors(): void {
  for (const { prototype } of [Request, Response]) {
    prototype.json = async function json(this: Body): Promise<unknown> {
      return JSON.parse(await this.text());
    };
  }
}

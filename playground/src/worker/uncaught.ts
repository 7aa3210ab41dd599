import { format } from "./format.ts";
import { lineOfThrown } from "./places.ts";
import type { Entry } from "./protocol.ts";

/** Prints what the module at `url` leaves uncaught. Returns the handler for a failure of the module itself. */
export function watchUncaught(url: string, print: (entry: Entry) => void): (thrown: unknown) => void {
  let failure: { thrown: unknown } | undefined;

  function report(event: Event, thrown: unknown, reportedLine?: number): void {
    event.preventDefault();
    print({ kind: "error", text: format(["Uncaught", thrown]), line: lineOfThrown(thrown, url) ?? reportedLine });
  }

  self.addEventListener("unhandledrejection", (event) => report(event, event.reason));
  self.addEventListener("error", (event) =>
    report(event, failure ? failure.thrown : event.error, event.filename === url ? event.lineno : undefined),
  );

  // Only the event has the line of a syntax error. But it hides the value if that comes from no script.
  return (thrown) => {
    failure = { thrown };
    reportError(thrown);
    failure = undefined;
  };
}

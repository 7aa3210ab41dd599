// The methods of https://console.spec.whatwg.org, printing text.
import { format } from "./format.ts";
import { inspect } from "./inspect.ts";
import type { Entry, Frame, Output } from "./protocol.ts";
import { tableOf } from "./table.ts";

/** `stack` gives the program's frames at the moment of the call. */
export function createConsole(send: (output: Output) => void, stack: () => Frame[]): Partial<Console> {
  const counts = new Map<string, number>();
  const starts = new Map<string, number>();
  let depth = 0;

  const print = (kind: Entry["kind"], text: string, more?: Partial<Entry>): void =>
    send({ kind, text, depth, ...more });
  const log = (...values: unknown[]): void => print("log", format(values));

  function group(...label: unknown[]): void {
    if (label.length > 0) log(...label);
    depth++;
  }

  function timeLog(label = "default", ...values: unknown[]): void {
    const start = starts.get(String(label));
    if (start === undefined) print("warn", `Timer "${label}" does not exist`);
    else log("%s: %s ms", label, (performance.now() - start).toFixed(1), ...values);
  }

  return {
    log,
    info: log,
    debug: log,
    dirxml: log,
    warn: (...values: unknown[]) => print("warn", format(values)),
    error: (...values: unknown[]) => print("error", format(values)),
    dir: (value: unknown, options?: { depth?: number | null }) =>
      print("log", inspect(value, options?.depth === null ? Infinity : options?.depth)),
    table(data: unknown, columns?: string[]) {
      const table = tableOf(data, columns);
      if (table) print("log", table, { isTable: true });
      else log(data);
    },
    assert(condition?: unknown, ...values: unknown[]) {
      if (!condition) print("error", titled("Assertion failed", values), { line: stack()[0]?.line });
    },
    trace: (...values: unknown[]) => print("log", titled("Trace", values), { frames: stack() }),
    clear() {
      depth = 0;
      send({ kind: "clear" });
    },

    group,
    groupCollapsed: group,
    groupEnd() {
      depth = Math.max(0, depth - 1);
    },

    count(label = "default") {
      const count = (counts.get(String(label)) ?? 0) + 1;
      counts.set(String(label), count);
      print("log", `${label}: ${count}`);
    },
    countReset(label = "default") {
      if (counts.has(String(label))) counts.set(String(label), 0);
      else print("warn", `Count for "${label}" does not exist`);
    },

    time(label = "default") {
      if (starts.has(String(label))) print("warn", `Timer "${label}" already exists`);
      else starts.set(String(label), performance.now());
    },
    timeLog,
    timeEnd(label = "default") {
      timeLog(label);
      starts.delete(String(label));
    },
  };
}

function titled(title: string, values: unknown[]): string {
  return values.length > 0 ? `${title}: ${format(values)}` : title;
}

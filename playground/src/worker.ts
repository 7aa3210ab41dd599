// Runs one program as a module, and reports what it logs.
import { inspect } from "./inspect.ts";

export type Output = { kind: "log" | "warn" | "error"; text: string } | { kind: "finished" };
export type Report = Output | { kind: "ready" };

// An endless loop that logs must not drown the page in messages.
const MAX_LINES = 1000;
const MAX_LINE_LENGTH = 5000;

const send: (report: Report) => void = self.postMessage.bind(self);
Object.assign(self, { postMessage: undefined });

let lines = 0;
function print(kind: "log" | "warn" | "error", values: unknown[]): void {
  if (++lines > MAX_LINES + 1) return;
  const text = values.map((value) => inspect(value)).join(" ");
  if (lines > MAX_LINES) send({ kind: "warn", text: `Only the first ${MAX_LINES} lines are shown.` });
  else send({ kind, text: text.length > MAX_LINE_LENGTH ? `${text.slice(0, MAX_LINE_LENGTH)}…` : text });
}

for (const method of ["log", "info", "debug", "dir", "table", "warn", "error"] as const) {
  console[method] = (...values: unknown[]) => print(method === "warn" || method === "error" ? method : "log", values);
}
const printUncaught = (error: unknown): void => print("error", ["Uncaught", error]);
self.addEventListener("error", (event) => (event.preventDefault(), printUncaught(event.error)));
self.addEventListener("unhandledrejection", (event) => (event.preventDefault(), printUncaught(event.reason)));

/** Like a Node process, a program is finished when its timers are. Returns how many are pending. */
function trackTimers(): () => number {
  const pending = new Set<unknown>();
  const [later, repeatedly, cancel] = [
    self.setTimeout.bind(self),
    self.setInterval.bind(self),
    self.clearTimeout.bind(self),
  ];
  const clear = (id: number): void => (pending.delete(id), cancel(id));
  Object.assign(self, {
    clearTimeout: clear,
    clearInterval: clear,
    setTimeout(callback: (...args: unknown[]) => void, delay?: number, ...args: unknown[]) {
      const id = later(() => (pending.delete(id), callback(...args)), delay);
      return (pending.add(id), id);
    },
    setInterval(callback: () => void, delay?: number, ...args: unknown[]) {
      const id = repeatedly(callback, delay, ...args);
      return (pending.add(id), id);
    },
  });
  return () => pending.size;
}

async function run(code: string): Promise<void> {
  const later = self.setTimeout.bind(self);
  const pendingTimers = trackTimers();
  await import(/* @vite-ignore */ URL.createObjectURL(new Blob([code], { type: "text/javascript" }))).catch(
    printUncaught,
  );
  do await new Promise((resolve) => later(resolve, 10));
  while (pendingTimers() > 0);
  send({ kind: "finished" });
}

self.addEventListener("message", ({ data }: MessageEvent<string>) => void run(data), { once: true });
send({ kind: "ready" });

// Runs one program as a module, and reports what it logs and throws.
import { createConsole } from "./console.ts";
import { framesOf, noteThrow } from "./places.ts";
import { NOTE_THROW, type Output, type Report } from "./protocol.ts";
import { trackTimers } from "./timers.ts";
import { watchUncaught } from "./uncaught.ts";

// An endless loop that logs must not drown the page in messages.
const MAX_ENTRIES = 1000;
const MAX_ENTRY_LENGTH = 5000;

const send: (report: Report) => void = self.postMessage.bind(self);

let entries = 0;
function print(output: Output): void {
  if (++entries > MAX_ENTRIES + 1) return;
  if (entries > MAX_ENTRIES) send({ kind: "warn", text: `Only the first ${MAX_ENTRIES} messages are shown.` });
  else if (output.kind === "clear" || output.text.length <= MAX_ENTRY_LENGTH) send(output);
  else send({ ...output, text: `${output.text.slice(0, MAX_ENTRY_LENGTH)}…` });
}

/** All that the program itself learns is that its request failed. */
function explainRefusal({ blockedURI }: SecurityPolicyViolationEvent): void {
  if (!blockedURI.includes("://")) return;
  const text = `Blocked ${blockedURI}: a program can make requests only to the playground's own server.`;
  print({ kind: "warn", text });
}

async function run(code: string): Promise<void> {
  const url = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  Object.assign(self, { postMessage: undefined, [NOTE_THROW]: noteThrow });
  Object.assign(
    console,
    createConsole(print, () => framesOf(new Error(), url)),
  );
  const reportFailure = watchUncaught(url, print);
  self.addEventListener("securitypolicyviolation", explainRefusal);
  const timersDone = trackTimers();
  // For anything but a template, Vite's dev server adds its client, which logs to the program's console.
  await import(/* @vite-ignore */ `${url}`).catch(reportFailure);
  await timersDone();
  send({ kind: "finished" });
}

self.addEventListener("message", ({ data }: MessageEvent<string>) => void run(data), { once: true });
send({ kind: "ready" });

// Runs one program as a module, and reports what it logs and throws, and how far it is.
import { createConsole } from "./console.ts";
import { withCountLimit, withLengthLimit } from "./limits.ts";
import { framesOf, noteThrow } from "./places.ts";
import { NOTE_THROW, type Report } from "./protocol.ts";
import { trackTimers } from "./timers.ts";
import { watchUncaught } from "./uncaught.ts";

const send: (report: Report) => void = self.postMessage.bind(self);

// Each has a count of its own, so that no flood hides something graver. The top level crashes once at most.
const printCrash = withLengthLimit(send);
const printUncaught = withCountLimit(printCrash, 100, "uncaught errors");
const print = withCountLimit(printCrash, 1000, "messages");

/** All that the program itself learns is that its request failed. */
function explainRefusal({ blockedURI }: SecurityPolicyViolationEvent): void {
  if (!blockedURI.includes("://")) return;
  const text = `Blocked ${blockedURI}: a program can make requests only to the playground's own server.`;
  print({ kind: "warn", text });
}

async function reportProgress(topLevel: Promise<unknown>, timersDone: () => Promise<void>): Promise<void> {
  send({ kind: "progress", progress: "awaiting" });
  await topLevel;
  send({ kind: "progress", progress: "timers" });
  await timersDone();
  send({ kind: "progress", progress: "finished" });
}

function run(code: string): void {
  const url = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  Object.assign(self, { postMessage: undefined, close: undefined, [NOTE_THROW]: noteThrow });
  Object.assign(
    console,
    createConsole(print, () => framesOf(new Error(), url)),
  );
  const reportCrash = watchUncaught(url, printUncaught, printCrash);
  self.addEventListener("securitypolicyviolation", explainRefusal);
  const timersDone = trackTimers();
  // For anything but a template, Vite's dev server adds its client, which logs to the program's console.
  const topLevel: Promise<unknown> = import(/* @vite-ignore */ `${url}`).catch(reportCrash);
  void reportProgress(topLevel, timersDone);
  self.addEventListener("message", (event) => {
    // The question is not for the program's own listeners.
    event.stopImmediatePropagation();
    void reportProgress(topLevel, timersDone);
  });
}

self.addEventListener("message", ({ data }: MessageEvent<string>) => run(data), { once: true });
send({ kind: "ready" });

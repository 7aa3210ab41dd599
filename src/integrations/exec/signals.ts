// A terminal sends Ctrl-C to a whole process group, and many tools take a second one for "stop at once". So a signal is
// passed on only if it came to us alone. A witness in our group tells: it dies of the signals that the group gets.
import { spawn, type ChildProcess } from "node:child_process";

export const SIGNALS = ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP", "SIGUSR2"] as const;

/** npm passes on to us what it got with the group, within this many milliseconds. */
const REPEAT_TIME = 500;

/** Gives a function that ends the witness, and tells which signal has ended it before, if any. */
function startWitness(): () => Promise<NodeJS.Signals | null> {
  // There Ctrl-C always reaches the whole console.
  if (process.platform === "win32") return () => Promise.resolve("SIGINT");
  const witness = spawn("/bin/cat", { cwd: "/", stdio: ["pipe", "ignore", "ignore"] });
  const ended = new Promise<NodeJS.Signals | null>((resolve) => {
    witness.on("exit", (_code, signal) => resolve(signal)).on("error", () => resolve(null));
  });
  return () => (witness.stdin.destroy(), ended);
}

/** Starts a process that gets each of our signals once. We outlive them, so that we can clean up after it. */
export function withOurSignals(start: () => ChildProcess): ChildProcess {
  let askWitness: ReturnType<typeof startWitness> | undefined = startWitness();
  const lastToGroup = new Map<NodeJS.Signals, number>();
  let verdicts = Promise.resolve();

  function onSignal(signal: NodeJS.Signals): void {
    if (!askWitness) return;
    const [answer, now] = [askWitness(), performance.now()];
    askWitness = startWitness();
    verdicts = verdicts.then(async () => {
      if ((await answer) === signal) lastToGroup.set(signal, now);
      else if (now - (lastToGroup.get(signal) ?? -Infinity) > REPEAT_TIME) child.kill(signal);
    });
  }
  function dismissWitness(): void {
    void askWitness?.();
    askWitness = undefined;
  }

  for (const signal of SIGNALS) process.on(signal, onSignal);
  let child: ChildProcess;
  try {
    child = start();
  } catch (error) {
    dismissWitness();
    throw error;
  }
  return child.on("exit", dismissWitness).on("error", dismissWitness);
}

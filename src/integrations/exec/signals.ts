// Forwards signals to the tool so that it gets each one once. A terminal sends Ctrl-C to the whole process group, the
// tool included, and many tools take a second Ctrl-C for "stop at once". So we forward only a signal that came to us
// alone. To tell, we keep a "witness": an idle process in our group, which dies of any signal that the group gets.
import { spawn, type ChildProcess } from "node:child_process";

export const FORWARDED_SIGNALS = ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP", "SIGUSR2"] as const;

/** npm forwards to us a signal that it got with the group. That repeat comes within this time, and is dropped. */
const REPEAT_WINDOW_MS = 500;

/** Ends a witness. Resolves to the signal that had already killed it, or to `null`. */
type StopWitness = () => Promise<NodeJS.Signals | null>;

function startWitness(): StopWitness {
  // On Windows, Ctrl-C always reaches the whole console.
  if (process.platform === "win32") return () => Promise.resolve("SIGINT");
  const witness = spawn("/bin/cat", { cwd: "/", stdio: ["pipe", "ignore", "ignore"] });
  const fatalSignal = new Promise<NodeJS.Signals | null>((resolve) => {
    witness.on("exit", (_code, signal) => resolve(signal));
    witness.on("error", () => resolve(null));
  });
  return () => {
    // `cat` exits when its input closes.
    witness.stdin.destroy();
    return fatalSignal;
  };
}

/**
 * Calls `spawnChild`, and forwards signals to that child until it ends. The signals no longer end our own process, even
 * after that, so that we can clean up.
 */
export function spawnForwardingSignals(spawnChild: () => ChildProcess): ChildProcess {
  /** This is `undefined` once the child has ended. */
  let stopWitness: StopWitness | undefined = startWitness();
  const lastTimeSentToGroup = new Map<NodeJS.Signals, number>();
  /** Each decision waits for the previous one, so that signals are handled in the order in which they came. */
  let decisions = Promise.resolve();

  function onSignal(signal: NodeJS.Signals): void {
    if (!stopWitness) return;
    const witnessedSignal = stopWitness();
    const time = performance.now();
    stopWitness = startWitness();
    decisions = decisions.then(async () => {
      const wasSentToGroup = (await witnessedSignal) === signal;
      if (wasSentToGroup) {
        lastTimeSentToGroup.set(signal, time);
        return;
      }
      const timeSinceGroupSignal = time - (lastTimeSentToGroup.get(signal) ?? -Infinity);
      if (timeSinceGroupSignal > REPEAT_WINDOW_MS) child.kill(signal);
    });
  }

  function stopForwarding(): void {
    void stopWitness?.();
    stopWitness = undefined;
    for (const signal of FORWARDED_SIGNALS) {
      // A mirror starts many children, and Node warns of a leak at ten listeners. One must stay.
      if (process.listenerCount(signal) > 1) process.off(signal, onSignal);
    }
  }

  for (const signal of FORWARDED_SIGNALS) process.on(signal, onSignal);
  let child: ChildProcess;
  try {
    child = spawnChild();
  } catch (error) {
    stopForwarding();
    throw error;
  }
  return child.on("exit", stopForwarding).on("error", stopForwarding);
}

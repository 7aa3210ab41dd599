/** Like a Node process, a program is finished when its timers are. Returns a function that waits for that. */
export function trackTimers(): () => Promise<void> {
  const pending = new Set<unknown>();
  const later = self.setTimeout.bind(self);
  const repeatedly = self.setInterval.bind(self);
  const cancel = self.clearTimeout.bind(self);
  function clear(id: number): void {
    pending.delete(id);
    cancel(id);
  }
  Object.assign(self, {
    clearTimeout: clear,
    clearInterval: clear,
    setTimeout(callback: (...args: unknown[]) => void, delay?: number, ...args: unknown[]) {
      const id = later(() => {
        pending.delete(id);
        callback(...args);
      }, delay);
      pending.add(id);
      return id;
    },
    setInterval(callback: () => void, delay?: number, ...args: unknown[]) {
      const id = repeatedly(callback, delay, ...args);
      pending.add(id);
      return id;
    },
  });
  return async () => {
    do await new Promise((resolve) => later(resolve, 10));
    while (pending.size > 0);
  };
}

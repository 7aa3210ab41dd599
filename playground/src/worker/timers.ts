/** Like a Node process, a program is finished when its timers are. Returns a function that waits for that. */
export function trackTimers(): () => Promise<void> {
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
  return async () => {
    do await new Promise((resolve) => later(resolve, 10));
    while (pending.size > 0);
  };
}

import fs from "node:fs";

type Call = (...args: unknown[]) => unknown;

/** May change the arguments, or throw to refuse the call. What it returns then adjusts the result. */
export type Interceptor = (args: unknown[]) => ((result: unknown) => void) | undefined | void;

let isBusy = false;

/** Our own calls of `fs` are not intercepted, nor those that loading the parser makes. */
export function asOurselves<T>(action: () => T): T | undefined {
  if (isBusy) return undefined;
  isBusy = true;
  try {
    return action();
  } finally {
    isBusy = false;
  }
}

export function replace<T extends object>(owner: T, name: string, wrap: (original: Call) => Call): void {
  const original = (owner as Record<string, Call | undefined>)[name];
  if (!original) return;
  const { name: ownName, length, ...others } = Object.getOwnPropertyDescriptors(original);
  delete others.prototype;
  Object.assign(owner, {
    [name]: Object.defineProperties(wrap(original), { name: ownName!, length: length!, ...others }),
  });
}

/** Intercepts a function of `fs` in each of its styles: synchronous, with a callback, and with a promise. */
export function intercept(name: string, interceptor: Interceptor): void {
  const before = (args: unknown[]): (<T>(result: T) => T) => {
    const adjust = asOurselves(() => interceptor(args));
    return (result) => {
      if (adjust && result) asOurselves(() => adjust(result));
      return result;
    };
  };

  replace(
    fs,
    `${name}Sync`,
    (original) =>
      (...args) =>
        before(args)(original(...args)),
  );
  replace(
    fs.promises,
    name,
    (original) =>
      async (...args) =>
        before(args)(await original(...args)),
  );
  replace(fs, name, (original) => (...args) => {
    const callback = args.at(-1);
    if (typeof callback !== "function") return before(args)(original(...args));
    let after: ReturnType<typeof before>;
    try {
      after = before(args);
    } catch (error) {
      return process.nextTick(callback, error);
    }
    return original(...args.slice(0, -1), (...results: unknown[]) => {
      after(results[1]);
      return (callback as Call)(...results);
    });
  });
}

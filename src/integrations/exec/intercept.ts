// Wraps functions of Node's built-in modules, above all those of `fs`.
import fs from "node:fs";

type AnyFunction = (...args: unknown[]) => unknown;

/**
 * Runs before a function of `fs`. It may change `args` in place, or throw to refuse the call. It may also return a
 * function, which then gets the call's result and may change that in place.
 */
export type Interceptor = (args: unknown[]) => ((result: unknown) => void) | undefined | void;

let isInOurOwnCode = false;

/**
 * Runs `action` with the interceptors off, so that our own calls of `fs`, and those that load the parser, get the real
 * files. A nested call skips its action and returns `undefined`: that is what turns the interceptors off.
 */
export function withoutInterception<Result>(action: () => Result): Result | undefined {
  if (isInOurOwnCode) return undefined;
  isInOurOwnCode = true;
  try {
    return action();
  } finally {
    isInOurOwnCode = false;
  }
}

/**
 * Replaces `owner[name]`, if it exists, by the function that `wrap` makes of it. The wrapper gets the original's own
 * properties, such as `name`, `length` and the symbols for `util.promisify`.
 */
export function wrapMethod(owner: object, name: string, wrap: (original: AnyFunction) => AnyFunction): void {
  const methods = owner as Record<string, AnyFunction | undefined>;
  const original = methods[name];
  if (!original) return;
  const properties: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(original);
  delete properties.prototype;
  methods[name] = Object.defineProperties(wrap(original), properties);
}

/** Intercepts a function of `fs` in each of its variants: synchronous, with a promise, and with a callback. */
export function intercept(name: string, interceptor: Interceptor): void {
  /** Runs the interceptor. Returns a function that must be called with the result, and that returns the result. */
  function beginCall(args: unknown[]): (result: unknown) => unknown {
    const adjustResult = withoutInterception(() => interceptor(args));
    return (result) => {
      if (adjustResult && result) withoutInterception(() => adjustResult(result));
      return result;
    };
  }

  wrapMethod(fs, `${name}Sync`, (original) => (...args) => {
    const finishCall = beginCall(args);
    return finishCall(original(...args));
  });

  wrapMethod(fs.promises, name, (original) => async (...args) => {
    const finishCall = beginCall(args);
    return finishCall(await original(...args));
  });

  wrapMethod(fs, name, (original) => (...args) => {
    const callback = args.at(-1);
    // `fs.openAsBlob` takes no callback.
    if (typeof callback !== "function") {
      const finishCall = beginCall(args);
      return finishCall(original(...args));
    }
    let finishCall: ReturnType<typeof beginCall>;
    try {
      finishCall = beginCall(args);
    } catch (error) {
      return process.nextTick(callback, error);
    }
    return original(...args.slice(0, -1), (...callbackArgs: unknown[]) => {
      const result = callbackArgs[1];
      finishCall(result);
      return (callback as AnyFunction)(...callbackArgs);
    });
  });
}

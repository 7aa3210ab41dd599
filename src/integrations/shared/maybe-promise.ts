export type MaybePromise<T> = T | Promise<T>;

/**
 * Works like `value.then(next)`, but stays synchronous if `value` is not a promise. Prettier 3.0's `preprocess` and
 * Node's `registerHooks` need that, since they do not await.
 */
export function andThen<T, U>(value: MaybePromise<T>, next: (value: T) => MaybePromise<U>): MaybePromise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

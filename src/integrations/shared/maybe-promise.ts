export type MaybeLater<T> = T | Promise<T>;

/** Stays synchronous where it can: Prettier 3.0's `preprocess` and Node's `registerHooks` wait for no promise. */
export function andThen<T, U>(value: MaybeLater<T>, next: (value: T) => MaybeLater<U>): MaybeLater<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

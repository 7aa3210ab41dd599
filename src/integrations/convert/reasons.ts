/**
 * Why a series is left as it is. Each text continues "since". A series may have several candidates that fail, and then
 * gets the reason that is furthest down this list, which comes from the candidate that got furthest.
 */
export const REASONS = {
  untried: "too many other series overlap it",
  placement: "an import, an export or a block with the same check stands among the guards",
  comment: "a comment would be lost, or would apply to other code",
  earlyPattern: "code could notice that a step's value is taken apart after its check, and not before",
  notPlainData: "no type shows that each destructured value is plain data, without a getter or an iterator",
  roundTrip: "a block would change what a name, a jump or a `try` refers to, or when the exit runs",
  flow: "we cannot compare Flow's types",
  noTypeScript: "the file has types, and no usable TypeScript is installed to compare them",
  badTsconfig: "the file's jsconfig.json or tsconfig.json cannot be read, with all that it extends",
  types: "TypeScript would infer other types or find other errors (a return type on the function may help)",
};

export type Reason = keyof typeof REASONS;

export function furthestReason(a: Reason, b: Reason): Reason {
  const order = Object.keys(REASONS);
  return order.indexOf(a) > order.indexOf(b) ? a : b;
}

// An endless loop that logs or throws must not drown the page in messages.
import type { Output } from "./protocol.ts";

export type Print = (output: Output) => void;

const MAX_ENTRY_LENGTH = 5000;

export function withLengthLimit(print: Print): Print {
  return (output) => {
    if (output.kind === "clear" || output.text.length <= MAX_ENTRY_LENGTH) print(output);
    else print({ ...output, text: `${output.text.slice(0, MAX_ENTRY_LENGTH)}…` });
  };
}

/** `things` names what is counted, for the warning at the limit. */
export function withCountLimit(print: Print, limit: number, things: string): Print {
  let count = 0;
  return (output) => {
    count++;
    if (count <= limit) print(output);
    else if (count === limit + 1) print({ kind: "warn", text: `Only the first ${limit} ${things} are shown.` });
  };
}

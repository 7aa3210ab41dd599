// The parts that error messages are shown with.
import { create } from "./dom.ts";

export type GoToLine = (line: number) => void;

/** Shows as code what the compiler's messages put between backticks. */
export function withCode(message: string): HTMLElement {
  const parts = message.split(/`([^`]+)`/).map((part, index) => (index % 2 ? create("code", {}, part) : part));
  return create("span", { className: "message" }, ...parts);
}

export function link(text: string, onclick: () => void): HTMLElement {
  return create("button", { type: "button", className: "link", onclick }, text);
}

export function linePrefix(line: number, goToLine: GoToLine): (Node | string)[] {
  return [link(`Line ${line}`, () => goToLine(line)), ": "];
}

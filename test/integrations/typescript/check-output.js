import { positionsOf } from "../../support/positions.js";

export const errorsIn = ({ stdout }) => stdout.match(/^\S+: error TS\d+/gm) ?? [];

export function errorAt(name, source, needle, code) {
  const [{ line, column }] = positionsOf(source, needle);
  return `${name}(${line},${column + 1}): error TS${code}`;
}

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { compile } from "babel-plugin-break-if/compile";
import { positionsOf } from "../../support/positions.js";

export const errorsIn = ({ stdout }) => stdout.match(/^\S+: error TS\d+/gm) ?? [];

export function errorAt(name, source, needle, code) {
  const [{ line, column }] = positionsOf(source, needle);
  return `${name}(${line},${column + 1}): error TS${code}`;
}

/** Build info and maps describe the sources, so only their presence counts here. */
export function outputsIn(folder) {
  const names = statSync(folder, { throwIfNoEntry: false }) ? readdirSync(folder, { recursive: true }) : [];
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(
    files.map((name) => [name, /\.(tsbuildinfo|map)$/.test(name) || readFileSync(join(folder, name), "utf8")]),
  );
}

export const withoutTimes = (text) => text.replace(/\d\d:\d\d:\d\d [AP]M/g, "TIME");

/** The files of a twin for tsc: each script as a bundler gets it. */
export function compiledFiles(files) {
  const compiled = (filename, text) => (/\.tsx?$/.test(filename) ? compile(text, { filename }).code : text);
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, compiled(name, text)]));
}

/** Ends a file, so that what stands above has the same text in its twin. */
export const BLOCK = `
export function step(stop: () => boolean) {
  break if stop() {
    try const first = 1;
    return first;
  }
  return "stopped";
}
`;

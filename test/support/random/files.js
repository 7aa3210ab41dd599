// Random files around the blocks of blocks.js: each kind of module, with odd names and imports that hide built-ins.
import { parse } from "acorn";
import fc from "fast-check";
import { babel7 } from "../hosts.js";
import { blockBodies } from "./blocks.js";
import { sourceTypeOf } from "./layout.js";
import { NAMES } from "./templates.js";
import { runnable, traceOf } from "./trace.js";

const COMMONJS_PARAMETERS = ["exports", "require", "module", "__filename", "__dirname"];
/** Names that lowering also gives, that are keywords in some places, or that make a poor start for another name. */
const ODD_NAMES = [
  ...["result", "nextResult", "steps", "done", "failure", "_result", "_failed", "_breakIf"],
  ...["on", "repeat", "async", "of", "_2fa", "$1", "$", "_", "é", "_٣", "A"],
];
const IMPORTS = 'import { Set, Object } from "./world.js";\n';

const inFunction = (body) => `async function* run() {\n${body}}\n`;
const asWritten = (code) => code;

/** `write` makes a file of a body. `load` makes the generator `run` of that file's lowered code. */
const KINDS = [
  { filename: "a.js", write: inFunction, load: asWritten },
  { filename: "a.ts", write: inFunction, load: asWritten },
  { filename: "a.mjs", write: (body) => IMPORTS + inFunction(body), load: withImports },
  {
    filename: "a.mjs",
    write: (body) =>
      IMPORTS +
      body
        .replaceAll("yield ", "void ")
        .replace(/(?<!\{ )\breturn\b/g, "throw 1,")
        .replaceAll(",;", ";"),
    load: (code) => inFunction(withImports(code)),
  },
  ...["a.cjs", "a.js"].map((filename) => ({
    filename,
    write: (body) => `${body.replaceAll("await ", "").replaceAll("yield ", "void ")}void require;\n`,
    load: (code) => inFunction(`(function (${COMMONJS_PARAMETERS}) {${code}\n})();`),
    extraNames: COMMONJS_PARAMETERS,
  })),
];

/** Fails if the code is no valid module. */
function withImports(code) {
  const { end } = parse(code, { ecmaVersion: "latest", sourceType: "module" }).body[0];
  return `"use strict"; const { Set, Object } = imported;\n${code.slice(end)}`;
}

function renamed(body, names) {
  return body.replace(/(?<![\w$.])\w+/g, (word) => (Object.hasOwn(names, word) ? names[word] : word));
}

function filesOf({ filename, write, load, extraNames = [] }) {
  const usual = [...NAMES, "next"];
  const odd = fc.shuffledSubarray([...ODD_NAMES, ...extraNames], { minLength: usual.length, maxLength: usual.length });
  return fc.tuple(blockBodies, fc.option(odd, { freq: 3 })).map(([body, chosen]) => {
    // The function that each step calls must stay the world's own.
    const pairs = usual.map((name, index) => [name, chosen?.[index] ?? name]);
    const names = Object.fromEntries(pairs.filter(([name, other]) => name !== "next" || !extraNames.includes(other)));
    return { filename, load, names, source: renamed(write(body), names) };
  });
}

/** What the Babel plugin makes of the file. It shares no code that writes text with the styles. */
export function throughBabel({ source }) {
  return babel7.transform(source, { sourceType: sourceTypeOf(source), comments: false }).code;
}

function loaded({ filename, load }, code) {
  const presets = [["@babel/preset-typescript", { onlyRemoveTypeImports: true }]];
  const options = { filename, presets, plugins: [], sourceType: "script" };
  return runnable(load(filename.endsWith(".ts") ? babel7.transform(code, options).code : code));
}

/** All that the file's lowered `code` does, on each of the `tapes`. */
export async function tracesOf(file, code, tapes) {
  const script = loaded(file, code);
  const traces = [];
  for (const tape of tapes) traces.push(await traceOf(script, tape, file.names));
  return traces;
}

/** Some files declare a name twice, or lack a label. */
function isValid(file) {
  try {
    return !!new Function(loaded(file, throughBabel(file)));
  } catch {
    return false;
  }
}

export const files = fc.oneof(...KINDS.map((kind) => filesOf(kind).filter(isValid)));

import { compile } from "babel-plugin-break-if/compile";
import { lower } from "../../src/text/index.ts";
import { babel7, babel8 } from "./hosts.js";

export const ES5 = ["@babel/preset-env", { targets: "ie 11", modules: false }];

export function presetsFor(filename) {
  return [
    ...(/\.tsx?$/.test(filename) ? ["@babel/preset-typescript"] : []),
    ...(filename.endsWith("x") ? [["@babel/preset-react", { runtime: "classic", development: false }]] : []),
  ];
}

export function throughBabel(babel, presets = []) {
  return {
    name: presets.length > 0 ? `${babel.name} at ES5` : babel.name,
    build: (source, filename = "input.js") =>
      babel.transform(source, { filename, sourceMaps: true, presets: [...presets, ...presetsFor(filename)] }),
  };
}

function throughText(name, toText) {
  return {
    name,
    build(source, filename = "input.js") {
      const result = toText(source, filename);
      const presets = presetsFor(filename);
      return presets.length > 0 ? babel7.transform(result.code, { filename, presets, plugins: [] }) : result;
    },
  };
}

const inStyle = (style) =>
  throughText(`the ${style} style`, (source, filename) => lower(source, filename, style) ?? { code: source });

/** Each way from source to runnable JavaScript. `build(source, filename)` gives `{ code, map }`. */
export const emitters = [
  throughBabel(babel7),
  throughBabel(babel8),
  throughText("compile()", (source, filename) => compile(source, { filename })),
];
/** The text that `--write` leaves, that is checked, that `exec` serves and that is debugged must behave the same too. */
export const otherStyles = ["eject", "types", "disk", "debuggable"].map(inStyle);
export const textStyles = [inStyle("run"), ...otherStyles];
export const es5Emitters = [throughBabel(babel7, [ES5]), throughBabel(babel8, [ES5])];

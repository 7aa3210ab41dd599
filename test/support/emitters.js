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

/** Each way from source to runnable JavaScript. `build(source, filename)` gives `{ code, map }`. */
export const emitters = [throughBabel(babel7), throughBabel(babel8)];
export const es5Emitters = [throughBabel(babel7, [ES5]), throughBabel(babel8, [ES5])];

/** A glob, relative to the working directory, or a regular expression for the absolute path. */
export type Pattern = string | RegExp;

export interface Options {
  /** Only these JavaScript and TypeScript files are compiled. Default: all. */
  include?: Pattern | Pattern[];
  /** These are left alone. Default, unless `include` is given: `node_modules`. */
  exclude?: Pattern | Pattern[];
}

import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Folders from which other versions of the tools resolve. What a folder lacks comes from the root. */
export const hosts = {
  main: root,
  oldest: join(root, "test/hosts/oldest"),
  vite6: join(root, "test/hosts/vite-6"),
  typescript57: join(root, "test/hosts/typescript-5.7"),
  newest: join(root, "test/hosts/newest"),
};

/** For `describe.each`. Only the classic ones have a tsserver that takes plugins. */
export const classicTypeScripts = [
  ["TypeScript 5.9", hosts.oldest],
  ["TypeScript 6", hosts.main],
];
export const allTypeScripts = [
  ["TypeScript 5.7", hosts.typescript57],
  ...classicTypeScripts,
  ["TypeScript 7", hosts.newest],
];

export const requireFrom = (folder) => createRequire(join(folder, "_"));

function babelIn(cwd) {
  const core = requireFrom(cwd)("@babel/core");
  const defaults = { cwd, configFile: false, babelrc: false, highlightCode: false, plugins: ["break-if"] };
  return {
    core,
    name: `Babel ${core.version}`,
    transform: (source, options) => core.transformSync(source, { ...defaults, ...options }),
    parse: (source, options) => core.parseSync(source, { ...defaults, ...options }),
  };
}

export const babel7 = babelIn(hosts.main);
export const babel8 = babelIn(hosts.newest);
export const oldestBabel = babelIn(hosts.oldest);

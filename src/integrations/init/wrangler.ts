// wrangler takes no plugin, so it must bundle a lowered copy of the sources. That moves a Worker's `main`, and holds
// only scripts, so we print the steps and leave them to the user.
import { tryReadText } from "../../hosts/files.ts";
import { LeftAloneError } from "./config-file.ts";
import type { ConfigChange } from "./plugins.ts";

/** Starters keep `.wrangler` out of Git. With our name in it, `eject` names a `main` that still leads to the copy. */
const LOWERED_FOLDER = ".wrangler/break-if";

/** Matches a `main` that another tool has built, such as `dist/index.js` or `.open-next/worker.js`. */
const BUILT_MAIN = /^(\.\/)?(\.\w|dist\/|build\/)/;

/** Reads `main` from JSON or TOML. A site of only assets has none. */
const mainOfWorker = (config: string): string | undefined =>
  /(?:^|[{,])\s*"?main"?\s*[:=]\s*["'](.*?)["']/m.exec(config)?.[1];

export const wranglerSteps: ConfigChange = {
  make(file, member) {
    const main = mainOfWorker(file.text);
    const isBuiltByVite = member.hasDependency("@cloudflare/vite-plugin");
    if (main === undefined || BUILT_MAIN.test(main) || isBuiltByVite || file.text.includes("break-if compile")) return;
    throw new LeftAloneError("wrangler takes no plugin, and must bundle a lowered copy of your scripts");
  },
  takeBack() {},
  manualLines(path) {
    const main = mainOfWorker(tryReadText(path) ?? "") ?? "";
    // For `src/index.ts`, these are `src` and `index.ts`. A folder whose name a shell could misread counts as none.
    const [, folder, restOfMain] = /^(?:\.\/)?(?:(\w[\w.-]*)\/)?(.*)/.exec(main)!;
    const newMain = JSON.stringify(`${LOWERED_FOLDER}/${restOfMain}`);
    const command = `"npx break-if compile ${folder ?? ". --exclude .wrangler"} --out-dir ${LOWERED_FOLDER} --source-maps"`;
    const watched = `"${folder ?? "."}"`;
    if (path.endsWith(".toml")) {
      return [`main = ${newMain}`, `build = { command = ${command}, watch_dir = ${watched} }`];
    }
    return [`"main": ${newMain},`, `"build": { "command": ${command}, "watch_dir": ${watched} },`];
  },
};

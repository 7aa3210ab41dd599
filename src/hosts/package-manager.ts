// Which package manager a project uses, for the commands that our messages suggest.
import { join } from "node:path";
import { foldersUpFrom, statOf, textOf } from "./files.ts";

/** npm is last, since a stray package-lock.json is the most common. */
const MANAGERS = [
  { name: "pnpm", addDev: "add -D", files: ["pnpm-lock.yaml", "pnpm-workspace.yaml"] },
  { name: "bun", addDev: "add -d", files: ["bun.lock", "bun.lockb"] },
  { name: "yarn", addDev: "add -D", files: ["yarn.lock", ".yarnrc.yml"] },
  { name: "npm", addDev: "install -D", files: ["package-lock.json", "npm-shrinkwrap.json"] },
];

type Manager = (typeof MANAGERS)[number];

/** Takes "pnpm@10.1.0" as well as a user agent, "pnpm/10.1.0 npm/? node/v22". */
function managerNamedIn(text: string | undefined): Manager | undefined {
  return MANAGERS.find(({ name }) => name === text?.split(/[@/]/)[0]);
}

function declaredIn(folder: string): Manager | undefined {
  return managerNamedIn(/"packageManager"\s*:\s*"(.*?)"/.exec(textOf(join(folder, "package.json")))?.[1]);
}

/** The commands to run in `folder`. `addDev` is followed by the names of packages. */
export function packageManagerOf(folder: string): { install: string; addDev: string; needsAllowBuild: boolean } {
  const folders = foldersUpFrom(folder);
  const has = (one: string, file: string): boolean => statOf(join(one, file)) !== undefined;
  const { name, addDev } =
    folders
      .map((one) => declaredIn(one) ?? MANAGERS.find(({ files }) => files.some((file) => has(one, file))))
      .find(Boolean) ??
    managerNamedIn(process.env.npm_config_user_agent) ??
    MANAGERS.at(-1)!;

  // pnpm and Yarn 1 add to the root of a workspace only when told to.
  const root = folders.find((one) => has(one, "package.json")) ?? folder;
  const isPnpmRoot = name === "pnpm" && /^packages\s*:/m.test(textOf(join(root, "pnpm-workspace.yaml")));
  const isYarnRoot =
    name === "yarn" &&
    /^# yarn lockfile v1/m.test(textOf(join(root, "yarn.lock"))) &&
    /"workspaces"\s*:/.test(textOf(join(root, "package.json")));
  return {
    install: `${name} install`,
    addDev: `${name} ${addDev}${isPnpmRoot ? " -w" : isYarnRoot ? " -W" : ""}`,
    // `--allow-build` came with pnpm 10.4.
    needsAllowBuild: name === "pnpm" && !/^pnpm\/(\d|10\.[0-3])\./.test(process.env.npm_config_user_agent ?? ""),
  };
}

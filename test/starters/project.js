// A folder for one starter, and a user's shell in it.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import spawn from "cross-spawn";
import { cleanEnvironment, outputOf, run } from "../support/commands.js";
import { temporaryFolder } from "../support/project.js";

const NO_TELEMETRY = {
  ASTRO_TELEMETRY_DISABLED: "1",
  CREATE_CLOUDFLARE_TELEMETRY_DISABLED: "1",
  DO_NOT_TRACK: "1",
  EXPO_NO_TELEMETRY: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  NG_CLI_ANALYTICS: "false",
  NUXT_TELEMETRY_DISABLED: "1",
  TANSTACK_CLI_TELEMETRY_DISABLED: "1",
  TURBO_TELEMETRY_DISABLED: "1",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_SEND_METRICS: "false",
};

/** The suite needs no server but the package registry. */
const NO_OTHER_REQUESTS = {
  ASTRO_DISABLE_UPDATE_CHECK: "true",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  EXPO_NO_NEW_ARCH_COMPAT_CHECK: "1",
  EXPO_OFFLINE: "1",
  TURBO_NO_UPDATE_NOTIFIER: "1",
};

/** A watcher stays alive after an error, so only time tells that a server will not come up. */
const SERVER_TIMEOUT = 60_000;

/** The folder does not exist yet: a generator makes it, as `app` in `parent`. All is removed when the test ends. */
export function createStarterProject() {
  const parent = temporaryFolder();
  const folder = join(parent, "app");
  const tools = join(parent, "tools");
  const newerNode = process.env.STACKS_NODE && dirname(process.env.STACKS_NODE);
  const env = {
    ...NO_TELEMETRY,
    ...NO_OTHER_REQUESTS,
    PATH: [join(tools, "node_modules/.bin"), newerNode, process.env.PATH].filter(Boolean).join(delimiter),
    // Metro and Jest keep their caches there.
    TMPDIR: join(parent, "tmp"),
    WRANGLER_LOG_PATH: join(parent, "logs"),
    // Under CI, pnpm would refuse to update its lockfile.
    CI: undefined,
  };
  mkdirSync(env.TMPDIR);

  const project = {
    parent,
    path: (name) => join(folder, name),
    read: (name) => readFileSync(project.path(name), "utf8"),

    write(name, content) {
      const text = typeof content === "string" ? content : `${JSON.stringify(content, null, 2)}\n`;
      mkdirSync(dirname(project.path(name)), { recursive: true });
      writeFileSync(project.path(name), text);
    },

    /** `change` gets the file's text, which is empty for a new file. */
    edit(name, change) {
      const text = existsSync(project.path(name)) ? project.read(name) : "";
      project.write(name, change(text));
    },

    /** Gives the standard output of a command that must succeed. */
    shell: (command, cwd = folder) => outputOf(run("sh", ["-c", command], { cwd, env })),

    /** Runs a command that may fail. */
    async attempt(command) {
      const { status, stdout, stderr } = await run("sh", ["-c", command], { cwd: folder, env });
      // Nest and wrangler colour their errors in spite of NO_COLOR.
      return { passed: status === 0, output: stripVTControlCharacters(stdout + stderr) };
    },

    /** Runs a server until it prints `ready`. */
    serve: (command, ready) => serve(command, ready, { cwd: folder, env: cleanEnvironment(env) }),

    /** Puts a package's newest command on the PATH, as a global install would. */
    installTool: (name) => project.shell(`npm install --prefix "${tools}" ${name}@latest`, parent),

    /** The bytes of each file in `start`, by its path in the project, without packages and the paths in `skipped`. */
    files({ start = ".", skipped = [] } = {}) {
      const files = {};
      for (const entry of readdirSync(project.path(start), { withFileTypes: true })) {
        const name = join(start, entry.name);
        if ([".git", "node_modules"].includes(entry.name) || skipped.includes(name)) continue;
        if (entry.isDirectory()) Object.assign(files, project.files({ start: name, skipped }));
        if (entry.isFile()) files[name] = readFileSync(project.path(name), "latin1");
      }
      return files;
    },
  };
  return project;
}

function serve(command, ready, options) {
  // In a process group of its own, the server can be stopped along with the npm that started it.
  const child = spawn("sh", ["-c", command], { ...options, detached: true });
  const stop = () => process.kill(-child.pid, "SIGKILL");
  const timer = setTimeout(stop, SERVER_TIMEOUT);
  let output = "";
  let passed = false;

  function collect(chunk) {
    output += chunk;
    if (passed || !output.includes(ready)) return;
    passed = true;
    stop();
  }
  child.stdout.on("data", collect);
  child.stderr.on("data", collect);

  return new Promise((resolve) => {
    child.on("close", () => {
      clearTimeout(timer);
      resolve({ passed, output });
    });
  });
}

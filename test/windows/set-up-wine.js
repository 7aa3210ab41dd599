// Vitest's global set-up: a Windows with Node on drive C:, and this package installed on drive D:.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { outputOf, run } from "../support/commands.js";
import { installFromConda } from "../support/conda.js";
import { root } from "../support/hosts.js";
import { Wine } from "./wine.js";

/** Node 24 does not start under Wine 8. */
const NODE_VERSION = "22";
const STACKS = ["windows", "windows-native"];

function createDrives(wine) {
  wine.runProgram("wineboot", "--init");
  // Node refuses Wine's default, Windows 7.
  wine.runProgram("winecfg", "-v", "win10");
  wine.waitForEnd();

  // Wine links drive Z: and the user's folders to the rest of this machine, which no test should see.
  rmSync(wine.driveLink("z"));
  execFileSync("find", [join(wine.driveC, "users"), "-type", "l", "-delete"]);
  mkdirSync(wine.driveD);
  symlinkSync(wine.driveD, wine.driveLink("d"));
}

/** Programs in Go and Rust need `ProcessPrng`, which Wine 8 has only under an older name. */
function installRandomNumberLibrary(wine) {
  const cwd = wine.folder;
  writeFileSync(join(cwd, "exports.def"), "EXPORTS\nProcessPrng = advapi32.SystemFunction036\n");
  const library = join(wine.driveC, "windows/system32/bcryptprimitives.dll");
  execFileSync("x86_64-w64-mingw32-ld", ["--shared", "--entry=0", "--output", library, "exports.def"], { cwd });
}

function installNode(wine) {
  cpSync(installFromConda("nodejs", NODE_VERSION, "win-64"), join(wine.driveC, "Program Files/nodejs"), {
    recursive: true,
  });
  cpSync(new URL("wine-workarounds.cjs", import.meta.url), join(wine.driveC, "wine-workarounds.cjs"));
}

/** This machine's npm downloads the packages, and that of Windows writes their .cmd files. */
async function installStack(wine, stack, tarball) {
  const cwd = join(wine.driveD, stack);
  cpSync(join(root, "test/stacks", stack), cwd, { recursive: true });
  const forWindows = ["--os=win32", "--cpu=x64", "--ignore-scripts", "--no-bin-links"];
  await outputOf(run("npm", ["install", ...forWindows, "--prefer-offline", "--no-audit", tarball], { cwd }));
  await outputOf(wine.cmd(`D:\\${stack}`, "npm rebuild --ignore-scripts"));

  // npm jumps to a missing label, to spare users a question after Ctrl-C. Wine's cmd.exe ends the file there.
  const binFolder = join(cwd, "node_modules/.bin");
  for (const name of readdirSync(binFolder).filter((name) => name.endsWith(".cmd"))) {
    const path = join(binFolder, name);
    writeFileSync(path, readFileSync(path, "utf8").replace(/^endLocal & goto .*%COMSPEC% & /m, ""));
  }
}

export default async function setUpWine(project) {
  const wine = new Wine(mkdtempSync(join(tmpdir(), "break-if-wine-")));
  createDrives(wine);
  installRandomNumberLibrary(wine);
  installNode(wine);
  for (const stack of STACKS) await installStack(wine, stack, project.getProvidedContext().tarball);
  project.provide("wineFolder", wine.folder);
  return () => {
    // A test that has timed out may have left a process behind.
    spawnSync("wineserver", ["--kill"], { env: wine.env });
    wine.waitForEnd();
    rmSync(wine.folder, { recursive: true });
  };
}

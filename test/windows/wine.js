import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

/** A Windows of our own, which lives in `folder`. */
export class Wine {
  constructor(folder) {
    const prefix = join(folder, "prefix");
    this.folder = folder;
    this.driveC = join(prefix, "drive_c");
    this.driveD = join(folder, "drive_d");
    this.driveLink = (letter) => join(prefix, "dosdevices", `${letter}:`);
    this.env = {
      PATH: process.env.PATH,
      HOME: folder,
      LC_ALL: "C.UTF-8",
      WINEPREFIX: prefix,
      WINEDEBUG: "-all",
      // Without this, Wine offers to download .NET and a browser.
      WINEDLLOVERRIDES: "mscoree,mshtml=",
      WINEPATH: "C:\\Program Files\\nodejs",
      NODE_OPTIONS: "--require=C:/wine-workarounds.cjs",
      NO_COLOR: "1",
      npm_config_offline: "true",
      npm_config_update_notifier: "false",
    };
  }

  runProgram(...args) {
    execFileSync("wine", args, { env: this.env, stdio: "ignore" });
  }

  /** Waits until Wine has saved its settings and ended. */
  waitForEnd() {
    execFileSync("wineserver", ["--wait"], { env: this.env });
  }

  /**
   * Runs a line of cmd.exe in the Windows folder `cwd`, with the tools of that folder on the path. Windows's Node cannot
   * use a Unix pipe, so its input and output are files.
   */
  async cmd(cwd, line) {
    const job = mkdtempSync(join(this.driveC, "job-"));
    const lines = ["@echo off", `cd /d "${cwd}"`, 'set "PATH=%CD%\\node_modules\\.bin;%PATH%"', line];
    writeFileSync(join(job, "line.cmd"), lines.join("\r\n"));
    const stdio = ["stdin", "stdout", "stderr"].map((name) => openSync(join(job, name), "a+"));
    const child = spawn("wine", ["cmd", "/c", `C:\\${basename(job)}\\line.cmd`], { cwd: job, env: this.env, stdio });
    const [status] = await once(child, "exit");
    for (const descriptor of stdio) closeSync(descriptor);
    const read = (name) => readFileSync(join(job, name), "utf8").replaceAll("\r\n", "\n");
    return { status, stdout: read("stdout"), stderr: read("stderr") };
  }
}

// Each Node under Wine loads this first. Windows itself needs none of it.
const fs = require("node:fs");
const { syncBuiltinESMExports } = require("node:module");

// Wine 8 makes no links, but reports success for some. Windows refuses a user without the privilege in this way.
fs.symlinkSync = (target, path) => {
  throw Object.assign(new Error(`EPERM: operation not permitted, symlink '${target}' -> '${path}'`), { code: "EPERM" });
};

// Under Wine, nobody answers the first connection to TypeScript 7's named pipe.
const { openSync } = fs;
fs.openSync = (...args) => {
  const isTypeScriptPipe = /^\\\\\.\\pipe\\typescript-/.test(args[0]);
  if (isTypeScriptPipe) openSync(...args);
  return openSync(...args);
};

syncBuiltinESMExports();

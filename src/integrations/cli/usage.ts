export const HELP = `Usage:
  break-if init [--dry-run]
  break-if compile <files, folders or globs> [options]
  break-if check [tsc's options]
  break-if exec <command> [its arguments]
  break-if eject [files, folders or globs] [--dry-run]

init sets up the project in this folder, for the tools that it finds.
  --dry-run           Print the changes, and write nothing.

compile prints plain JavaScript or TypeScript. "-" reads standard input.
  --exclude <glob>    Leave these files out. "!<glob>" does the same.
  --out-dir <folder>  Write there instead, keeping the files' relative places.
  --source-maps       Add source maps: beside the files, or inline when printing.
  --write             Eject: rewrite the files in place, as readable plain code.
  --filename <name>   The name, and so the dialect, of standard input.

check type-checks like tsc, with the project's own TypeScript.

exec runs a Node tool so that it reads the project's script files lowered.
It also runs oxlint, Biome and oxfmt.

eject rewrites the project's files as plain code, and undoes init.
Given paths, it rewrites only those, and leaves the set-up.
  --dry-run           Print the changes, and write nothing.

  -h, --help          Show this text.
  -v, --version       Show the version.

Exit codes: 0 done, 1 a file failed, 2 wrong usage. check exits as tsc does,
and exec as its command does.
`;

/** The command line is wrong. */
export class UsageError extends Error {}

/** One input cannot be handled. The message names that input. */
export class InputError extends Error {}

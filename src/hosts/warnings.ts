const shownWarnings = new Set<string>();

/** Shows a warning, unless this process has shown the same message before. Node's `--no-warnings` silences it. */
export function warnOnce(message: string): void {
  if (shownWarnings.has(message)) return;
  shownWarnings.add(message);
  // The Babel plugin also runs in browsers.
  const { process } = globalThis as { process?: Partial<NodeJS.Process> };
  const warn = process?.emitWarning ?? console.warn;
  warn(message);
}

/**
 * Returns the message for a host that no longer has a private detail that we rely on. `detail` says what is missing,
 * such as "it does not show its options", and `consequence` is a sentence on what that means for the user.
 */
export function missingDetailMessage(host: string, detail: string, consequence: string): string {
  return `babel-plugin-break-if does not know this version of ${host}: ${detail}. ${consequence}`;
}

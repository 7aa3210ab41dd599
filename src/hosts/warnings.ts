const given = new Set<string>();

/** Once in a process. Node's `--no-warnings` silences it. */
export function warnOnce(message: string): void {
  if (given.has(message)) return;
  given.add(message);
  // The Babel plugin also runs in browsers.
  const { process } = globalThis as { process?: Partial<NodeJS.Process> };
  (process?.emitWarning ?? console.warn)(message);
}

/** What to say when a private detail that we rely on is no longer there. */
export function movedDetail(host: string, detail: string, consequence: string): string {
  return `babel-plugin-break-if does not know this version of ${host}: ${detail}. ${consequence}`;
}

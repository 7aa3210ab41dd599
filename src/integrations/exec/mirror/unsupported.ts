// The messages for flags and reporters that do not work in a mirror.

const WHERE_UNSUPPORTED = "under exec, on files that use the syntax";

export function unsupportedFlagMessage(flag: string, advice = ""): string {
  return `"${flag}" is not supported ${WHERE_UNSUPPORTED}. ${advice}`.trim();
}

/** Returns `undefined` if the reporter is one of the `supported` ones. */
export function unsupportedReporterMessage(name: string, supported: string[]): string | undefined {
  if (supported.includes(name)) return undefined;
  const choices = supported.toSorted().join(", ");
  return `The reporter "${name}" is not supported ${WHERE_UNSUPPORTED}. Use one of these: ${choices}.`;
}

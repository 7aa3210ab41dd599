// The diff that `break-if init` prints for each file that it changes.

/** Returns the removed lines, prefixed with "-", and the added lines, prefixed with "+". It shows no context. */
export function diffLines(before: string, after: string): string[] {
  const oldLines = splitForDiff(before);
  const newLines = splitForDiff(after);
  const common = commonSubsequenceLengths(oldLines, newLines);

  const diff: string[] = [];
  let oldIndex = 0;
  let newIndex = 0;
  while (oldIndex < oldLines.length || newIndex < newLines.length) {
    if (oldLines[oldIndex] === newLines[newIndex]) {
      oldIndex++;
      newIndex++;
    } else if (common[oldIndex + 1]?.[newIndex] === common[oldIndex]![newIndex]) {
      // The texts have as much in common without this old line, so it counts as removed.
      diff.push(`- ${oldLines[oldIndex]}`);
      oldIndex++;
    } else {
      diff.push(`+ ${newLines[newIndex]}`.trimEnd());
      newIndex++;
    }
  }
  return diff;
}

function splitForDiff(text: string): string[] {
  return text ? text.trimEnd().split(/\r?\n/) : [];
}

/** `result[i][j]` is the length of the longest common subsequence of `oldLines.slice(i)` and `newLines.slice(j)`. */
function commonSubsequenceLengths(oldLines: string[], newLines: string[]): Uint32Array[] {
  const lengths = Array.from({ length: oldLines.length + 1 }, () => new Uint32Array(newLines.length + 1));
  for (let i = oldLines.length - 1; i >= 0; i--) {
    const row = lengths[i]!;
    const nextRow = lengths[i + 1]!;
    for (let j = newLines.length - 1; j >= 0; j--) {
      row[j] = oldLines[i] === newLines[j] ? nextRow[j + 1]! + 1 : Math.max(nextRow[j]!, row[j + 1]!);
    }
  }
  return lengths;
}

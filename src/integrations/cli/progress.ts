// Shows what a long command is doing, on one line that it rewrites. A log or a pipe gets nothing.

const MIN_MILLISECONDS_BETWEEN_UPDATES = 100;

export class ProgressLine {
  #activity = "";
  #shownAt = 0;

  readonly show = (activity: string, doneCount: number, totalCount: number): void => {
    const isDue = activity !== this.#activity || Date.now() - this.#shownAt >= MIN_MILLISECONDS_BETWEEN_UPDATES;
    if (!process.stderr.isTTY || !isDue) return;
    this.clear();
    process.stderr.write(`${activity}: file ${doneCount + 1} of ${totalCount}`);
    this.#activity = activity;
    this.#shownAt = Date.now();
  };

  clear(): void {
    if (!this.#activity) return;
    process.stderr.cursorTo(0);
    process.stderr.clearLine(0);
    this.#activity = "";
  }
}

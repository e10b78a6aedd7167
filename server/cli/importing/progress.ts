const QUIET_MS = 1_000;
const TERMINAL_GAP_MS = 100;
const LOG_GAP_MS = 5_000;

/** Rewrites one line of a terminal, and adds a line to a log now and then. Quick work shows nothing. */
export class ProgressLine {
  private nextAt = performance.now() + QUIET_MS;

  show(doing: string, share?: number): void {
    if (performance.now() < this.nextAt) return;
    const { isTTY } = process.stderr;
    this.nextAt = performance.now() + (isTTY ? TERMINAL_GAP_MS : LOG_GAP_MS);
    this.clear();
    process.stderr.write(`${doing}${share === undefined ? '' : ` ${Math.floor(share * 100)}%`}${isTTY ? '' : '\n'}`);
  }

  clear(): void {
    if (!process.stderr.isTTY) return;
    process.stderr.cursorTo(0);
    process.stderr.clearLine(0);
  }
}

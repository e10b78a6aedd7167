export const EXIT_FAILED = 1;
export const EXIT_BAD_INPUT = 2;

/** With `--json`, this is all that standard output ever gets. */
export function printJson(document: unknown): void {
  process.stdout.write(`${JSON.stringify(document, null, 2)}\n`);
}

export function printLines(lines: readonly string[]): void {
  process.stdout.write(`${lines.join('\n')}\n`);
}

/** Progress and errors. */
export function tell(message: string): void {
  process.stderr.write(`${message}\n`);
}

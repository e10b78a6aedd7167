import { detached } from '@/server/files/bytes';
import { SKIP_REASONS, type SkippedRows, type SkipReason } from '@/server/services/schemas/mapping';

const EXAMPLES = 3;

/** Counts the rows that give no sample, and keeps the first few of each kind. */
export class Skips {
  private readonly kinds = new Map<SkipReason, { count: number; examples: { row: number; text: string }[] }>();

  add(reason: SkipReason, row: number, describe: () => string): void {
    const kind = this.kinds.get(reason) ?? { count: 0, examples: [] };
    if (kind.count++ >= EXAMPLES) return;
    kind.examples.push({ row, text: detached(describe().replaceAll('\0', '').slice(0, 160)) });
    this.kinds.set(reason, kind);
  }

  /** Commonest first. */
  list(): SkippedRows[] {
    return [...this.kinds]
      .map(([reason, kind]) => ({ reason, label: SKIP_REASONS[reason], ...kind }))
      .sort((a, b) => b.count - a.count);
  }
}

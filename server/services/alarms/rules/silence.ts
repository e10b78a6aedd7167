import { formatDuration } from '@/lib/time';
import { plural } from '@/lib/units';
import type { FactsByKind } from './alarm';
import type { Board } from './board';
import type { Standing } from './facts';

/** More silent cells than this share a cause, and so share an alarm. */
const MOST_SILENT_CELLS = 20;

interface Heard {
  readonly cell: string;
  readonly at: number;
}

/** Tells a silent cell from a silent feed, and both from a server that was not listening. */
export class SilenceWatch {
  constructor(
    private readonly silentAfterMs: number,
    /** Silence before this is nobody's fault: the server was down, or the whole feed was. */
    private listeningSince: number,
  ) {}

  listenAfresh(now: number): void {
    this.listeningSince = now;
  }

  follow(board: Board, { cells, now }: Standing): void {
    const heard: Heard[] = [];
    let newest = 0;
    for (const [cell, { lastReportAt: at }] of cells) {
      if (at === null) continue;
      heard.push({ cell, at });
      newest = Math.max(newest, at);
    }
    this.followFeed(board, heard, newest, now);
    if (board.find('SILENT_FEED', null)) return;

    for (const { cell, at } of this.overdue(heard, newest)) {
      if (board.find('SILENT_CELL', cell)) continue;
      const text = `No report for ${formatDuration(this.dueAt(at) - at)}, while other cells report.`;
      board.raise({ kind: 'SILENT_CELL', cell, severity: 'minor', facts: { lastReportAt: at } }, this.dueAt(at), text);
    }
  }

  private dueAt(lastReportAt: number): number {
    return Math.max(lastReportAt, this.listeningSince) + this.silentAfterMs;
  }

  /** Cells report in turn, so a dead feed silences them one by one. A cell is blamed only if another has outlived it. */
  private overdue(heard: readonly Heard[], newest: number): Heard[] {
    return heard.filter(({ at }) => newest > this.dueAt(at));
  }

  private followFeed(board: Board, heard: readonly Heard[], newest: number, now: number): void {
    const alarm = board.find('SILENT_FEED', null);
    const whole = heard.length > 0 && (now > this.dueAt(newest) || newest <= (alarm?.facts.lastReportAt ?? -1));
    const silent = whole
      ? heard
      : alarm
        ? heard.filter(({ at }) => now - at > this.silentAfterMs)
        : this.overdue(heard, newest);

    if (!whole && silent.length <= MOST_SILENT_CELLS) {
      if (!alarm) return;
      this.listenAfresh(now);
      return board.clear(alarm, now, heard.length > 0 ? 'Reports are arriving again.' : 'Its cells were removed.');
    }
    const facts: FactsByKind['SILENT_FEED'] = { lastReportAt: whole ? newest : null, silentCells: silent.length };
    const severity = whole ? 'critical' : 'major';
    const text = whole ? 'No cell is reporting.' : `${plural(silent.length, 'cell')} are not reporting.`;
    if (!alarm)
      board.raise({ kind: 'SILENT_FEED', cell: null, severity, facts }, whole ? this.dueAt(newest) : now, text);
    else if (severity !== alarm.severity) board.revise(alarm, { severity, facts }, now, text);
    else if (silent.length !== alarm.facts.silentCells) board.amend(alarm, facts);
  }
}

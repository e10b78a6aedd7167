import type { Board } from './board';

/** Fewer failed polls in a row than this are a blip. */
const FAILURES_FOR_ALARM = 3;

export interface FeedStanding {
  readonly name: string;
  readonly failures: number;
  readonly cells: number;
  readonly measuredAt: number | null;
  readonly error: string;
}

/** A feed that keeps failing has an alarm of its own, long before its cells count as silent. */
export function followFeeds(board: Board, feeds: readonly FeedStanding[], now: number): void {
  for (const alarm of board.all()) {
    if (alarm.kind !== 'SILENT_FEED' || !alarm.facts.feed) continue;
    const { name } = alarm.facts.feed;
    const feed = feeds.find((each) => each.name === name);
    if (!feed?.failures) board.clear(alarm, now, feed ? 'The feed answers again.' : 'The feed was removed.');
  }
  for (const { name, failures, cells, measuredAt, error } of feeds) {
    if (failures < FAILURES_FOR_ALARM) continue;
    const alarm = board.find('SILENT_FEED', name);
    const facts = { lastReportAt: measuredAt, silentCells: cells, feed: { name, error } };
    if (!alarm) board.raise({ kind: 'SILENT_FEED', cell: null, severity: 'major', facts }, now, error);
    else if (alarm.facts.feed?.error !== error) board.amend(alarm, facts);
  }
}

import type { Policy } from '@/server/engine';
import { startDraft, type Draft, type DraftRow } from './draft';
import { changedFields, readDraft, type RowReading } from './read';

/** Carries a draft's changes over to a version that somebody saved meanwhile. Their other changes stay. */
export function rebaseDraft(draft: Draft, policy: Policy, version: number): Draft {
  const reading = readDraft(draft);
  const theirs = startDraft(policy, version);
  return {
    baseVersion: version,
    note: draft.note,
    levels: rebaseRows(draft.levels, reading.levels, theirs.levels),
    qci: rebaseRows(draft.qci, reading.qci, theirs.qci),
    settings: { ...theirs.settings, typed: changesOf(draft.settings, reading.settings) },
  };
}

function changesOf({ typed }: DraftRow, reading: RowReading | undefined): DraftRow['typed'] {
  const changed = reading ? changedFields(reading) : [];
  return Object.fromEntries(Object.entries(typed).filter(([field]) => changed.includes(field)));
}

function rebaseRows(rows: readonly DraftRow[], readings: readonly RowReading[], theirs: DraftRow[]): DraftRow[] {
  const mine = new Map(
    rows.map((row, index) => [
      row.key,
      row.status === 'added' ? row : { ...row, typed: changesOf(row, readings[index]) },
    ]),
  );
  const shared = theirs.map((row): DraftRow => {
    const { status, typed } = mine.get(row.key) ?? row;
    mine.delete(row.key);
    return { ...row, typed, status: status === 'deleted' ? status : 'kept' };
  });
  // A row that was edited here and deleted there comes back as a new one, rather than lose the edit.
  const mineAlone = [...mine.values()]
    .filter(({ status, typed }) => status === 'added' || Object.keys(typed).length > 0)
    .map((row): DraftRow => ({ ...row, status: 'added' }));
  return [...shared, ...mineAlone];
}

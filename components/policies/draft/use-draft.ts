import { useMemo, useState } from 'react';
import type { PolicyDetail } from '@/server/services/policies/versions';
import { startDraft, type Draft } from './draft';
import { readDraft, type DraftReading } from './read';
import { loadDraft, storeDraft } from './storage';

export interface DraftState {
  readonly draft: Draft;
  readonly reading: DraftReading;
  /** Undefined discards the draft. */
  readonly setDraft: (draft: Draft | undefined) => void;
}

/** With no changes of its own, a draft follows the version on screen. With some, it stays on the one it began from. */
export function useDraft({ name, version, policy }: PolicyDetail, readOnly: boolean): DraftState {
  const [edited, setEdited] = useState(() => loadDraft(name));
  const current = useMemo(() => {
    const mine = edited && !readOnly ? { draft: edited, reading: readDraft(edited) } : undefined;
    if (mine && (mine.reading.changes > 0 || mine.draft.baseVersion === version)) return mine;
    const draft = startDraft(policy, version);
    return { draft, reading: readDraft(draft) };
  }, [edited, readOnly, policy, version]);

  const setDraft = (draft: Draft | undefined): void => {
    setEdited(draft);
    storeDraft(name, draft);
  };
  return { ...current, setDraft };
}

import { queryOptions, type UseQueryResult } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { client } from '@/components/live/api';
import { useLiveQuery } from '@/components/live/use-live-query';
import type { Policy, PolicyRef } from '@/server/engine';
import type { Preview } from '@/server/services/policies/preview';
import type { DraftReading } from '../draft/read';

const TYPING_PAUSE_MS = 250;

export interface PreviewState {
  readonly query: UseQueryResult<Preview, unknown>;
  /** The answer, unless it is for what was on screen before the latest edits. */
  readonly current: Preview | undefined;
}

/** Of the draft where there is one, else of the version on screen. A draft with errors keeps its last preview. */
export function usePreview({ name, version }: PolicyRef, { changes, policy }: DraftReading): PreviewState {
  const typed = changes === 0 ? null : policy;
  const [draft, setDraft] = useState<Policy | null>(typed ?? null);
  useEffect(() => {
    if (typed === undefined) return;
    const timer = setTimeout(() => setDraft(typed), typed ? TYPING_PAUSE_MS : 0);
    return () => clearTimeout(timer);
  }, [typed]);

  const options = queryOptions({
    queryKey: ['policy-preview', name, version, draft],
    queryFn: (): Promise<Preview> =>
      draft
        ? client.policies.previewDraft.mutate({ name, policy: draft })
        : client.policies.preview.query({ name, version }),
  });
  const query = useLiveQuery(options, { on: 'network', restMs: 3_000 });
  const settled = JSON.stringify(draft) === JSON.stringify(typed) && !query.isPlaceholderData;
  return { query, current: settled ? query.data : undefined };
}

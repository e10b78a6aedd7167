import { skipToken, useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { api, messageOf } from '@/components/live/api';
import { useLiveQuery } from '@/components/live/use-live-query';
import type { Preview } from '@/server/services/measurements/imports-preview';
import { patchMapping, type Mapping } from '@/server/services/schemas/mapping';

interface Previewing {
  readonly preview: Preview | undefined;
  /** From 0 to 1 while the preview is behind the mapping. */
  readonly progress: number | undefined;
  readonly fault: string | undefined;
  /** What the form shows: what was understood, under any corrections that are still to be read. */
  readonly mapping: Mapping;
  readonly corrected: boolean;
  readonly correct: (patch: Mapping) => void;
  readonly reset: () => void;
}

export function usePreview(id: string | undefined): Previewing {
  const [given, setGiven] = useState<Mapping>({});
  const query = useLiveQuery(api.imports.upload.get.queryOptions(id ? { id } : skipToken), {
    on: 'sources',
    restMs: 150,
    held: !id,
  });
  // It stays pending until the query has caught up, so that an old preview never passes for the new one.
  const examine = useMutation(
    api.imports.upload.examine.mutationOptions({ scope: { id: 'examine' }, onSettled: () => query.refetch() }),
  );
  const change = (mapping: Mapping): void => {
    setGiven(mapping);
    if (id) examine.mutate({ id, mapping });
  };

  const error = examine.error ?? query.error;
  const progress = !query.data || examine.isPending ? 0 : (query.data.progress ?? undefined);
  const fault = error ? messageOf(error) : progress === undefined ? (query.data?.fault ?? undefined) : undefined;
  const preview = query.data?.preview ?? undefined;
  const understood = preview?.survey.mapping ?? {};
  return {
    preview,
    progress: error ? undefined : progress,
    fault,
    mapping: progress === undefined && !fault ? understood : patchMapping(understood, given),
    corrected: Object.keys(given).length > 0,
    correct: (patch) => change(patchMapping(given, patch)),
    reset: () => change({}),
  };
}

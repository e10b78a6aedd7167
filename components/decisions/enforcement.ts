import { api, type Outputs } from '@/components/live/api';
import { useLiveQuery } from '@/components/live/use-live-query';
import type { DecisionItem } from './outcome';

export type Enforcement = Outputs['signalling']['actionsForDecisions'][number];

/** What a gateway made of each drop or throttle. A decision that needed no gateway has none. */
export function useEnforcement(decisions: readonly DecisionItem[]): (id: number) => Enforcement | undefined {
  const ids = decisions.flatMap(({ id, kind }) => (kind === 'DROP' || kind === 'THROTTLE' ? id : []));
  const { data } = useLiveQuery(api.signalling.actionsForDecisions.queryOptions({ ids }, { enabled: ids.length > 0 }), {
    on: 'signalling',
    restMs: 1_000,
  });
  return (id) => data?.find(({ decision }) => decision === id);
}

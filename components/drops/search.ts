import {
  parseAsBoolean,
  parseAsInteger,
  parseAsString,
  parseAsStringLiteral,
  useQueryStates,
  type Nullable,
  type Values,
} from 'nuqs';
import { useRange } from '@/components/domain/range';
import type { DecisionKind } from '@/server/engine';
import type { DecisionFilterInput, Range } from '@/server/services/schemas/history';

const KINDS_SHOWN = {
  all: ['DROP', 'REFUSAL'],
  dropped: ['DROP'],
  refused: ['REFUSAL'],
  throttled: ['THROTTLE'],
  observed: ['WOULD_DROP', 'WOULD_REFUSE', 'WOULD_THROTTLE'],
} satisfies Record<string, DecisionKind[]>;

const SEARCH = {
  show: parseAsStringLiteral(['all', 'dropped', 'refused', 'throttled', 'observed']).withDefault('all'),
  cause: parseAsString,
  service: parseAsString,
  arp: parseAsInteger,
  cell: parseAsString,
  ue: parseAsString,
  critical: parseAsBoolean.withDefault(false),
  before: parseAsString,
};

export interface DropSearch {
  readonly values: Values<typeof SEARCH>;
  readonly filter: DecisionFilterInput & { range: Range };
  readonly isFiltered: boolean;
  /** Goes back to the newest page, unless the change names one. Null clears everything. */
  readonly change: (change: Partial<Nullable<Values<typeof SEARCH>>> | null) => void;
}

export function useDropSearch(): DropSearch {
  const [values, setValues] = useQueryStates(SEARCH);
  const { show, cause, service, arp, cell, ue, critical } = values;
  return {
    values,
    filter: {
      range: useRange(),
      kinds: KINDS_SHOWN[show],
      cause: cause ?? undefined,
      service: service ?? undefined,
      arp: arp ?? undefined,
      cell: cell ?? undefined,
      ueRef: ue ?? undefined,
      critical: critical || undefined,
    },
    isFiltered: show !== 'all' || critical || [cause, service, arp, cell, ue].some((value) => value !== null),
    change: (change) => void setValues(change && { before: null, ...change }),
  };
}

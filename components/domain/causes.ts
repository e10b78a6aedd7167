import { lookUp } from '@/lib/lookup';
import type { DecisionCause, DecisionKind } from '@/server/engine';

export const CAUSE_NAMES: Record<DecisionCause, string> = {
  CONGESTION: 'Congestion',
  ADMISSION: 'Pre-empted',
  HANDOVER: 'Lost in handover',
  MANUAL: 'By hand',
  THROTTLED: 'Throttled',
  BARRED: 'Barred',
  NO_CAPACITY: 'No capacity',
  UE_BEARER_LIMIT: 'Bearer limit',
  UE_UM_BEARER_LIMIT: 'UM bearer limit',
  UNKNOWN_QCI: 'Unknown QCI',
  INVALID_QOS: 'Invalid QoS',
  WRONG_CELL: 'Wrong cell',
  PREEMPTED_OTHERS: 'Pre-empted others',
  SHARED_PRIORITY: 'Shared priority',
  RESTORED: 'Restored',
  CRITICAL: 'Critical service',
};

export const KIND_NAMES: Record<DecisionKind, string> = {
  DROP: 'Dropped',
  REFUSAL: 'Refused',
  THROTTLE: 'Throttled',
  ADMISSION: 'Admitted',
  WOULD_DROP: 'Would be dropped',
  WOULD_REFUSE: 'Would be refused',
  WOULD_THROTTLE: 'Would be throttled',
};

export function causeName(cause: string): string {
  return lookUp(CAUSE_NAMES, cause) ?? cause;
}

/** How charts stack losses: each cause of a drop, then all refusals together, then throttles. */
export const LOSS_SERIES = [
  { key: 'CONGESTION', name: CAUSE_NAMES.CONGESTION, colour: 'var(--series-1)' },
  { key: 'ADMISSION', name: CAUSE_NAMES.ADMISSION, colour: 'var(--series-2)' },
  { key: 'HANDOVER', name: CAUSE_NAMES.HANDOVER, colour: 'var(--series-3)' },
  { key: 'REFUSAL', name: KIND_NAMES.REFUSAL, colour: 'var(--series-4)' },
  { key: 'THROTTLED', name: KIND_NAMES.THROTTLE, colour: 'var(--series-5)' },
] as const;
export type LossSeries = (typeof LOSS_SERIES)[number];

/** What an observing cell would have done is charted as the deed itself would be. */
export function lossSeriesOf(kind: DecisionKind, cause: DecisionCause): LossSeries | undefined {
  if (kind === 'ADMISSION') return undefined;
  const key = kind === 'REFUSAL' || kind === 'WOULD_REFUSE' ? 'REFUSAL' : cause === 'MANUAL' ? 'ADMISSION' : cause;
  return LOSS_SERIES.find((series) => series.key === key);
}

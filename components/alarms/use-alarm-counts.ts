import { api } from '@/components/live/api';
import { useLiveQuery } from '@/components/live/use-live-query';
import type { AlarmCounts } from '@/server/services/alarms/listing';

/** Undefined while they are unknown, which is not zero. */
export function useAlarmCounts(): AlarmCounts | undefined {
  return useLiveQuery(api.alarms.counts.queryOptions(), { on: 'alarms' }).data;
}

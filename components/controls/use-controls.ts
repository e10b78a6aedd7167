import type { UseQueryResult } from '@tanstack/react-query';
import { api, type Outputs } from '@/components/live/api';
import { useLiveQuery } from '@/components/live/use-live-query';

export type ControlsStatus = Outputs['controls']['get'];

export function useControls(): UseQueryResult<ControlsStatus, unknown> {
  return useLiveQuery(api.controls.get.queryOptions(), { on: 'network', restMs: 1_000 });
}

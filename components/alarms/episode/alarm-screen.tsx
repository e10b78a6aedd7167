'use client';

import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { ReliefProposal } from '@/components/policies/relief-proposal';
import { Page } from '@/components/ui/page';
import type { AlarmDetail } from '@/server/services/alarms/detail';
import { AlarmActions } from '../alarm-actions';
import { AlarmSeverity, nameOf } from '../alarm-parts';
import { ExportButtons } from './export-buttons';
import { HarmByService } from './harm-by-service';
import { HarmList } from './harm-list';
import { LoadPanel } from './load-panel';
import { AlarmFigures, AlarmSummary } from './summary';
import { Timeline } from './timeline';

export function AlarmScreen({ id }: { id: number }): ReactNode {
  const query = useLiveQuery(api.alarms.get.queryOptions({ id }), { on: 'alarms' });
  const alarm = query.data?.alarm;
  return (
    <Page
      title={alarm ? nameOf(alarm) : `Alarm ${id}`}
      parent={{ href: routes.alarms(), label: 'Alarms' }}
      aside={alarm && <AlarmSeverity alarm={alarm} />}
      actions={
        alarm && (
          <>
            <AlarmActions alarms={[alarm]} />
            <ExportButtons alarm={alarm} />
          </>
        )
      }
    >
      <QueryView query={query} placeholderClass="h-[80dvh] p-0">
        {(detail) => <AlarmStory {...detail} />}
      </QueryView>
    </Page>
  );
}

function AlarmStory(detail: AlarmDetail): ReactNode {
  const { alarm } = detail;
  const { id, kind, cell, clearedAt } = alarm;
  const isSilence = kind === 'SILENT_CELL' || kind === 'SILENT_FEED';
  const isOpenEpisode = clearedAt === null && (kind === 'CONGESTION' || kind === 'UNRELIEVED');
  // These go on after the alarm has cleared, but slowly: the chart shows a little of what came next.
  const restMs = clearedAt === null ? 2_000 : 20_000;
  const load = useLiveQuery(api.alarms.load.queryOptions({ id }, { enabled: cell !== null }), {
    on: 'samples',
    restMs,
  });
  const harm = useLiveQuery(api.alarms.harm.queryOptions({ id }, { enabled: !isSilence }), { on: 'decisions', restMs });
  return (
    <>
      <AlarmSummary alarm={alarm} />
      {!isSilence && <AlarmFigures alarm={alarm} peakPct={load.data?.peakPct} counts={harm.data} />}
      {kind === 'SILENT_FEED' ? (
        <Timeline {...detail} />
      ) : (
        <div className="grid gap-3 xl:grid-cols-[minmax(0,1fr)_22rem] 2xl:grid-cols-[minmax(0,1fr)_28rem]">
          <div className="flex min-w-0 flex-col gap-3">
            {cell !== null && <LoadPanel cell={cell} query={load} />}
            {isOpenEpisode && cell !== null && <ReliefProposal cell={cell} />}
            {!isSilence && <HarmByService query={harm} />}
          </div>
          <Timeline {...detail} />
        </div>
      )}
      {harm.data && harm.data.length > 0 && <HarmList alarm={alarm} counts={harm.data} restMs={restMs} />}
    </>
  );
}

'use client';

import { Pencil, Siren, Trash2, Users } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import { CellAlarms, useCellAlarms } from '@/components/alarms/cell-alarms';
import { CellDialog } from '@/components/cells/cell-dialog';
import { RemoveCellDialog } from '@/components/cells/remove-cell-dialog';
import { Preemption } from '@/components/controls/preempt-button';
import { DecisionFeed } from '@/components/decisions/decision-feed';
import { useEmergencyCall, useSurge } from '@/components/demo/use-demo-actions';
import { AccessBadge } from '@/components/domain/access';
import { LevelBadge } from '@/components/domain/level';
import { ObservingBadge } from '@/components/domain/mode';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { useIsSimulated } from '@/components/live/connection';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { useHasRole } from '@/components/live/use-role';
import { ReliefProposal } from '@/components/policies/relief-proposal';
import { Button } from '@/components/ui/button';
import { Page } from '@/components/ui/page';
import type { DecisionKind } from '@/server/engine';
import { accessOf } from '@/server/engine/schemas/cell';
import { CellFigures, CellSituation, type CellDetail } from './cell-status';
import { CellMetrics } from './cell-metrics';
import { CellLoadPanel } from './cell-load-panel';
import { LevelChanges } from './level-changes';
import { WhoIsNext } from './who-is-next';

const CARRIED_OUT: DecisionKind[] = ['DROP', 'REFUSAL', 'THROTTLE'];
const OBSERVED: DecisionKind[] = ['WOULD_DROP', 'WOULD_REFUSE', 'WOULD_THROTTLE'];
const NO_LOSSES = {
  title: 'Nothing dropped here',
  hint: 'Drops, refusals and throttles in this cell appear as they happen.',
};

export function CellScreen({ id }: { id: string }): ReactNode {
  const query = useLiveQuery(api.cells.get.queryOptions({ cell: id }), { on: 'network' });
  // Asked for with the cell, so that both come in one answer and nothing jumps.
  const alarms = useCellAlarms(id);
  const operator = useHasRole('operator');
  const shown = query.isError ? undefined : query.data;
  return (
    <Page
      title={id}
      parent={{ href: routes.cells(), label: 'Cells' }}
      aside={
        shown && (
          <>
            <AccessBadge access={accessOf(shown)} />
            {shown.load && <LevelBadge level={shown.level} />}
            {shown.observing && <ObservingBadge />}
          </>
        )
      }
      actions={operator && shown && <CellActions cell={shown} />}
    >
      <QueryView query={query} placeholderClass="h-[80dvh] p-0">
        {(cell) => (
          <>
            <CellSituation cell={cell} />
            <CellAlarms alarms={alarms} />
            <CellFigures cell={cell} />
            <CellMetrics cell={cell} />
            <div className="grid gap-3 xl:grid-cols-[minmax(0,1fr)_20rem] 2xl:grid-cols-[minmax(0,1fr)_25rem]">
              <div className="flex min-w-0 flex-col gap-3">
                <CellLoadPanel cell={cell} />
                <ReliefProposal cell={id} />
                <Preemption allowed={!cell.observing}>
                  <WhoIsNext cell={cell} />
                </Preemption>
              </div>
              <div className="flex min-w-0 flex-col gap-3">
                <DecisionFeed
                  title={cell.observing ? 'Observed here' : 'Lost or slowed here'}
                  filter={{ cell: id, kinds: cell.observing ? OBSERVED : CARRIED_OUT }}
                  moreHref={routes.drops({ cell: id, show: cell.observing ? 'observed' : undefined })}
                  empty={NO_LOSSES}
                  className="flex-[3]"
                />
                <LevelChanges cell={id} className="flex-[2]" />
              </div>
            </div>
          </>
        )}
      </QueryView>
    </Page>
  );
}

function CellActions({ cell }: { cell: CellDetail }): ReactNode {
  const router = useRouter();
  const simulated = useIsSimulated();
  const surge = useSurge();
  const call = useEmergencyCall();
  const [dialog, setDialog] = useState<'edit' | 'remove'>();
  const close = (): void => setDialog(undefined);
  return (
    <>
      {simulated && (
        <>
          <Button disabled={surge.isPending} onClick={() => surge.mutate({ cell: cell.id })}>
            <Users /> Surge this cell
          </Button>
          <Button disabled={call.isPending} onClick={() => call.mutate({ cell: cell.id })}>
            <Siren /> Call from here
          </Button>
        </>
      )}
      <Button onClick={() => setDialog('edit')}>
        <Pencil /> Edit
      </Button>
      <Button aria-label="Remove this cell" className="px-2" onClick={() => setDialog('remove')}>
        <Trash2 />
      </Button>
      {dialog === 'edit' && <CellDialog cell={cell} onClose={close} />}
      {dialog === 'remove' && (
        <RemoveCellDialog cell={cell} onClose={close} onRemoved={() => router.push(routes.cells())} />
      )}
    </>
  );
}

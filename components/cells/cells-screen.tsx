'use client';

import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Term } from '@/components/domain/term';
import { api } from '@/components/live/api';
import { HoldButton, useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import { Page } from '@/components/ui/page';
import { Card } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { formatCount, plural } from '@/lib/units';
import type { CellSummary } from '@/server/services/network/cell-summary';
import { knownLevel } from './arrange';
import { CellDialog } from './cell-dialog';
import { CellFilters } from './cell-filters';
import { CellTable } from './cell-table';
import { RemoveCellDialog } from './remove-cell-dialog';

export function CellsScreen(): ReactNode {
  const hold = useHold();
  const query = useLiveQuery(api.cells.list.queryOptions(), { on: 'network', restMs: 1_000, held: hold.paused });
  const [open, setOpen] = useState<{ dialog: 'add' | 'edit' | 'remove'; id?: string }>();
  const chosen = query.data?.find(({ id }) => id === open?.id);
  const close = (): void => setOpen(undefined);

  const addButton = useHasRole('operator') && (
    <Button variant="primary" onClick={() => setOpen({ dialog: 'add' })}>
      <Plus /> Add a cell
    </Button>
  );
  const empty = query.data?.length === 0;
  return (
    <Page title="Cells" aside={query.data && !empty && tally(query.data)} actions={!empty && addButton}>
      <Card>
        <QueryView query={query} placeholderClass="h-96">
          {(cells) =>
            empty ? (
              <EmptyState title="No cells yet" action={addButton} className="py-20">
                A cell is a name, a capacity and a policy. Add one here, or many through the REST API. Its load shows as
                soon as it reports.
              </EmptyState>
            ) : (
              <>
                <div className="flex flex-wrap items-center gap-2 py-2.5 pr-2 pl-3">
                  <CellFilters cells={cells} />
                  <p className="text-faint ml-2 text-xs max-xl:hidden">
                    ≈ is <Term name="Modelled">modelled</Term>. <Term name="GBR" /> use is of the fuller budget.
                  </p>
                  <span className="ml-auto">
                    <HoldButton hold={hold} what="the table" />
                  </span>
                </div>
                <CellTable
                  cells={cells}
                  hold={hold}
                  onEdit={(id) => setOpen({ dialog: 'edit', id })}
                  onRemove={(id) => setOpen({ dialog: 'remove', id })}
                />
              </>
            )
          }
        </QueryView>
      </Card>
      {open?.dialog === 'add' && <CellDialog onClose={close} />}
      {open?.dialog === 'edit' && chosen && <CellDialog cell={chosen} onClose={close} />}
      {open?.dialog === 'remove' && chosen && <RemoveCellDialog cell={chosen} onClose={close} />}
    </Page>
  );
}

function tally(cells: readonly CellSummary[]): string {
  const levels = cells.map(knownLevel);
  const congested = levels.filter(Boolean).length;
  const unknown = levels.filter((level) => level === undefined).length;
  return [
    plural(cells.length, 'cell'),
    congested > 0 && `${formatCount(congested)} congested`,
    unknown > 0 && `${formatCount(unknown)} without data`,
  ]
    .filter(Boolean)
    .join(' · ');
}

'use client';

import { Download, Plus, Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Term } from '@/components/domain/term';
import { HoldButton, useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { useCells } from '@/components/live/use-cells';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import { downloadText } from '@/components/ui/download';
import { Page } from '@/components/ui/page';
import { Card } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { CSV_TYPE } from '@/lib/csv';
import { formatCount, plural } from '@/lib/units';
import type { CellSummary } from '@/server/services/network/cell-summary';
import { cellsToCsv } from '@/server/services/schemas/cell-list';
import { knownLevel } from './arrange';
import { CellDialog } from './cell-dialog';
import { CellFilters } from './cell-filters';
import { CellTable } from './cell-table';
import { ImportDialog } from './import-dialog';
import { RemoveCellDialog } from './remove-cell-dialog';
import { useFileDrop } from './use-file-drop';

export function CellsScreen(): ReactNode {
  const hold = useHold();
  const query = useCells({ restMs: 1_000, held: hold.paused });
  const [open, setOpen] = useState<{ dialog: 'add' | 'edit' | 'remove' | 'import'; id?: string; file?: File }>();
  const chosen = query.data?.find(({ id }) => id === open?.id);
  const close = (): void => setOpen(undefined);

  const operator = useHasRole('operator');
  const dragging = useFileDrop(operator && (!open || open.dialog === 'import'), (file) =>
    setOpen({ dialog: 'import', file }),
  );

  const addButtons = operator && (
    <>
      <Button onClick={() => setOpen({ dialog: 'import' })}>
        <Upload /> Import
      </Button>
      <Button variant="primary" onClick={() => setOpen({ dialog: 'add' })}>
        <Plus /> Add a cell
      </Button>
    </>
  );
  const actions = (
    <>
      <Button disabled={!query.data} onClick={() => downloadText('cells.csv', cellsToCsv(query.data ?? []), CSV_TYPE)}>
        <Download /> Export
      </Button>
      {addButtons}
    </>
  );
  const empty = query.data?.length === 0;
  return (
    <Page title="Cells" aside={query.data && !empty && tally(query.data)} actions={!empty && actions}>
      <Card className={dragging ? 'border-accent' : undefined}>
        <QueryView query={query} placeholderClass="h-96">
          {(cells) =>
            empty ? (
              <EmptyState title="No cells yet" action={addButtons} className="py-20">
                A cell is a name, a capacity and a policy. Add one, or drop a list of them here. Its load shows as soon
                as it reports.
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
      {open?.dialog === 'import' && (
        <ImportDialog
          file={open.file}
          dragging={dragging}
          onChoose={(file) => setOpen({ dialog: 'import', file })}
          onClose={close}
        />
      )}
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

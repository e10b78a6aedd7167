import { Plus } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Panel } from '@/components/ui/panel';
import { Notice } from '@/components/ui/states';
import { Table, Th } from '@/components/ui/table';
import { addRow, editCell, toggleDeleted, type DraftRow } from '../draft/draft';
import type { RowReading } from '../draft/read';
import { moveBetweenCells } from './keys';
import { SheetRow, type RowLayout } from './sheet-row';

/** One table of a draft. */
export interface TableState<Value> {
  readonly rows: readonly RowReading<Value>[];
  readonly error: string | undefined;
  readonly readOnly: boolean;
  readonly update: (change: (rows: readonly DraftRow[]) => DraftRow[]) => void;
}

interface SheetProps<Value> {
  title: string;
  hint: ReactNode;
  layout: RowLayout<Value>;
  table: TableState<Value>;
  add: { label: string; row: () => DraftRow['start'] };
  empty?: ReactNode;
  className?: string;
}

/** A table that is edited in place. */
export function Sheet<Value>({ title, hint, layout, table, add, empty, className }: SheetProps<Value>): ReactNode {
  const { rows, error, readOnly, update } = table;
  const body = useRef<HTMLDivElement>(null);
  const addButton = useRef<HTMLButtonElement>(null);

  const append = (): void => {
    flushSync(() => update((current) => addRow(current, add.row())));
    body.current?.querySelector<HTMLElement>('tbody:last-of-type [data-cell]')?.focus();
  };
  const toggle = ({ key, status }: RowReading): void => {
    // A new row vanishes, and would take the focus with it.
    if (status === 'added') addButton.current?.focus({ preventScroll: true });
    update((current) => toggleDeleted(current, key));
  };
  const actions = !readOnly && (
    <>
      <p className="text-faint text-xs max-lg:hidden">Arrows and Enter move · Esc reverts</p>
      <Button ref={addButton} size="sm" onClick={append}>
        <Plus /> {add.label}
      </Button>
    </>
  );
  return (
    <Panel title={title} hint={hint} actions={actions} className={cn('overflow-clip', className)}>
      {error && (
        <Notice tone="danger" className="mx-4 mb-3">
          The table {error}.
        </Notice>
      )}
      <div ref={body}>
        {rows.length === 0 ? (
          empty
        ) : (
          <Table label={title} className="min-w-230 table-fixed" onKeyDown={moveBetweenCells}>
            <thead>
              <tr>
                {layout.columns.map(({ field, heading, className }) => (
                  <Th key={field} className={cn('h-7 px-2.5', className)}>
                    {heading}
                  </Th>
                ))}
                <Th numeric className="h-7 w-26 px-2.5">
                  {layout.figure.heading}
                </Th>
                <Th className="h-7 w-10">
                  <span className="sr-only">Delete</span>
                </Th>
              </tr>
            </thead>
            {rows.map((row) => (
              <SheetRow
                key={row.key}
                layout={layout}
                row={row}
                readOnly={readOnly}
                onType={(field, text) => update((current) => editCell(current, row.key, field, text))}
                onToggleDeleted={() => toggle(row)}
              />
            ))}
          </Table>
        )}
      </div>
    </Panel>
  );
}

import { Plus } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Panel } from '@/components/ui/panel';
import { Notice } from '@/components/ui/states';
import { Table, Th, UnseenTh } from '@/components/ui/table';
import { plural } from '@/lib/units';
import type { TableName } from '@/server/services/schemas/policy-fields';
import { addRow, editCell, toggleDeleted, type DraftRow } from '../draft/draft';
import { pasteInto } from '../draft/merge';
import type { RowReading } from '../draft/read';
import { FaultDialog } from '../files/fault-dialog';
import { moveBetweenCells } from './keys';
import { SheetRow, type RowLayout } from './sheet-row';
import { usePaste } from './use-paste';

/** One table of a draft. */
export interface TableState<Value> {
  readonly name: TableName;
  readonly rows: readonly RowReading<Value>[];
  readonly error: string | undefined;
  readonly readOnly: boolean;
  /** With `announcement`, the change is told in a toast that can undo it. */
  readonly update: (change: (rows: readonly DraftRow[]) => DraftRow[], announcement?: string) => void;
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
  const panel = useRef<HTMLElement>(null);
  const addButton = useRef<HTMLButtonElement>(null);
  const paste = usePaste(panel, table, (pasted, cursor) =>
    update(
      (current) => pasteInto(current, pasted, { table: table.name, cursor, newRow: add.row() }),
      `Pasted ${plural(pasted.length, 'row')}`,
    ),
  );

  const append = (): void => {
    flushSync(() => update((current) => addRow(current, add.row())));
    panel.current?.querySelector<HTMLElement>('tbody:last-of-type [data-cell]')?.focus();
  };
  const toggle = ({ key, status }: RowReading): void => {
    // A new row vanishes, and would take the focus with it.
    if (status === 'added') addButton.current?.focus({ preventScroll: true });
    update((current) => toggleDeleted(current, key));
  };
  const actions = !readOnly && (
    <>
      <p className="text-faint text-xs max-lg:hidden">Arrows and Enter move · Esc reverts · Paste from a spreadsheet</p>
      <Button ref={addButton} size="sm" onClick={append}>
        <Plus /> {add.label}
      </Button>
    </>
  );
  return (
    <Panel ref={panel} title={title} hint={hint} actions={actions} className={cn('overflow-clip', className)}>
      {error && (
        <Notice tone="danger" className="mx-4 mb-3">
          The table {error}.
        </Notice>
      )}
      {rows.length === 0 ? (
        empty
      ) : (
        <Table label={title} className="min-w-240 table-fixed" onKeyDown={moveBetweenCells}>
          <thead>
            <tr>
              {layout.columns.map(({ field, heading, className }) => (
                <Th key={field} className={cn('h-7 px-2.5 py-1 leading-3.5 whitespace-normal', className)}>
                  {heading}
                </Th>
              ))}
              {layout.figure && (
                <Th numeric className="h-7 w-26 px-2.5">
                  {layout.figure.heading}
                </Th>
              )}
              <UnseenTh className="h-7 w-10">Delete</UnseenTh>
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
      {paste.error && <FaultDialog title="Nothing was pasted" error={paste.error} onClose={paste.reset} />}
    </Panel>
  );
}

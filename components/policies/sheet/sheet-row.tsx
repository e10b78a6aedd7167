import { CircleAlert, Trash2, Undo2 } from 'lucide-react';
import { useId, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { errorsIn, type RowReading } from '../draft/read';
import type { CellControlProps } from './controls';

export interface Column<Value> {
  readonly field: keyof Value & string;
  readonly heading: ReactNode;
  /** Follows the row's name to name a cell: "Level 1" and "enter load". */
  readonly name: string;
  readonly className: string;
  readonly control: (props: CellControlProps, row: RowReading<Value>) => ReactNode;
}

export interface RowLayout<Value> {
  readonly columns: readonly Column<Value>[];
  readonly nameOf: (row: RowReading<Value>) => string;
  /** A last column that is worked out, not typed. */
  readonly figure?: { heading: ReactNode; of: (value: Value) => ReactNode };
  /** A line under the row. The row's errors take its place. */
  readonly remarkOn?: (value: Value) => ReactNode;
}

interface SheetRowProps<Value> {
  layout: RowLayout<Value>;
  row: RowReading<Value>;
  readOnly: boolean;
  onType: (field: string, text?: string) => void;
  onToggleDeleted: () => void;
}

export function SheetRow<Value>({ layout, row, readOnly, onType, onToggleDeleted }: SheetRowProps<Value>): ReactNode {
  const id = useId();
  const { columns, figure } = layout;
  const name = layout.nameOf(row);
  const deleted = row.status === 'deleted';
  const errors = errorsIn(row).map(([field, message]) => (
    <p key={field} id={`${id}-${field}`} role="alert" className="text-danger flex items-center gap-1.5">
      <CircleAlert aria-hidden className="size-3 shrink-0" />
      <span className="first-letter:uppercase">
        {columns.find((column) => column.field === field)?.name} {message}
      </span>
    </p>
  ));
  const remark = errors.length > 0 ? errors : row.value !== undefined && layout.remarkOn?.(row.value);

  const cellOf = (column: Column<Value>): ReactNode => {
    const { field } = column;
    const { text = '', was, error } = row.cells[field] ?? {};
    const changed = was !== undefined || row.status === 'added';
    const control: CellControlProps['control'] = {
      'data-cell': field,
      'aria-label': `${name} ${column.name}`,
      'aria-invalid': error !== undefined,
      'aria-describedby': error === undefined ? undefined : `${id}-${field}`,
      onKeyDown: ({ key }) => key === 'Escape' && !readOnly && onType(field),
    };
    return (
      <td
        key={field}
        data-changed={changed || undefined}
        title={was === undefined ? undefined : 'Changed. Esc puts the saved value back.'}
        className={cn(
          'relative border-r p-0',
          remark && 'border-b',
          !readOnly && !deleted && 'hover:bg-raised/70',
          changed && 'bg-accent/10 hover:bg-accent/15 font-medium',
          error !== undefined && 'bg-danger/10 hover:bg-danger/10 shadow-[inset_0_0_0_1px_var(--danger)]',
          deleted && 'bg-raised **:text-faint **:line-through',
        )}
      >
        {changed && <ChangeMark />}
        {column.control({ text, control, readOnly: readOnly || deleted, onText: (next) => onType(field, next) }, row)}
      </td>
    );
  };
  return (
    <tbody className="border-t">
      <tr>
        {columns.map(cellOf)}
        {figure && (
          <td className={cn('text-muted px-2.5 text-right tabular-nums', remark && 'border-b')}>
            {row.value === undefined ? '–' : figure.of(row.value)}
          </td>
        )}
        <td className={cn('p-0 text-center', remark && 'border-b')}>
          {!readOnly && (
            <Button
              variant="ghost"
              size="icon"
              data-cell="delete"
              aria-label={`${deleted ? 'Restore' : 'Delete'} ${name}`}
              className="text-faint scroll-mb-36 align-middle"
              onClick={onToggleDeleted}
            >
              {deleted ? <Undo2 /> : <Trash2 />}
            </Button>
          )}
        </td>
      </tr>
      {remark && (
        <tr>
          <td colSpan={columns.length + (figure ? 2 : 1)} className="bg-raised/40 p-0">
            <div
              className={cn(
                'text-muted sticky left-0 flex w-fit max-w-[calc(100vw-2rem)] flex-wrap gap-x-4 gap-y-0.5 px-4 py-0.5 text-xs whitespace-normal',
                deleted && 'line-through',
              )}
            >
              {remark}
            </div>
          </td>
        </tr>
      )}
    </tbody>
  );
}

/** A folded corner, so that a change shows by shape as well as by colour. */
function ChangeMark(): ReactNode {
  return (
    <span aria-hidden className="bg-accent absolute top-0 left-0 size-1.5 [clip-path:polygon(0_0,100%_0,0_100%)]" />
  );
}

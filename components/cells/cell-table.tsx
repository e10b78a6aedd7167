import type { ReactNode } from 'react';
import { useHeldValue, type Hold } from '@/components/live/hold';
import { Button } from '@/components/ui/button';
import { Pager } from '@/components/ui/pager';
import { EmptyState } from '@/components/ui/states';
import { SortableTh, Table, UnseenTh } from '@/components/ui/table';
import { plural } from '@/lib/units';
import type { CellSummary } from '@/server/services/network/cell-summary';
import { arrangeCells, type SortKey } from './arrange';
import { CellRow } from './cell-row';
import { useCellView } from './use-cell-view';

const PAGE_SIZE = 25;

interface Heading {
  readonly key: SortKey;
  readonly label: string;
  /** Figures are first sorted from the largest, and text from A. */
  readonly first: 'asc' | 'desc';
  readonly numeric?: boolean;
  readonly className?: string;
}

const HEADINGS: readonly Heading[] = [
  { key: 'name', label: 'Cell', first: 'asc' },
  { key: 'area', label: 'Area', first: 'asc', className: 'max-sm:hidden' },
  { key: 'level', label: 'Level', first: 'desc' },
  { key: 'downlink', label: 'Downlink', first: 'desc', numeric: true },
  { key: 'uplink', label: 'Uplink', first: 'desc', numeric: true },
  { key: 'gbr', label: 'GBR use', first: 'desc', numeric: true },
  { key: 'bearers', label: 'Bearers', first: 'desc', numeric: true },
  { key: 'policy', label: 'Policy', first: 'asc', className: 'pl-5' },
  { key: 'capacity', label: 'Capacity', first: 'desc' },
  { key: 'age', label: 'Last report', first: 'desc', numeric: true },
];

interface CellTableProps {
  cells: readonly CellSummary[];
  hold: Hold;
  onEdit: (id: string) => void;
  onRemove: (id: string) => void;
}

export function CellTable({ cells, hold, onEdit, onRemove }: CellTableProps): ReactNode {
  const [view, change] = useCellView();
  // Under the pointer the rows keep their places, while their figures stay live.
  const held = new Map(useHeldValue(cells, hold.held).map((cell) => [cell.id, cell]));
  const live = new Map(cells.map((cell) => [cell.id, cell]));
  const placed = cells.map((cell) => held.get(cell.id) ?? cell);
  const rows = arrangeCells(placed, view).map((cell) => live.get(cell.id) ?? cell);

  if (rows.length === 0) {
    const clear = <Button onClick={() => change({ q: '', policy: '', level: '' })}>Clear the filters</Button>;
    return (
      <EmptyState title="No cell matches" action={clear} className="border-t">
        The filters leave out {cells.length === 1 ? 'the only cell' : `all ${plural(cells.length, 'cell')}`}.
      </EmptyState>
    );
  }
  const pages = Math.ceil(rows.length / PAGE_SIZE);
  const page = Math.min(Math.max(view.page, 1), pages);
  const first = (page - 1) * PAGE_SIZE;
  const shown = rows.slice(first, first + PAGE_SIZE);
  return (
    <>
      <Table label="Cells">
        <thead>
          <tr className="border-t">
            {HEADINGS.map((heading) => (
              <SortableHeading key={heading.key} heading={heading} />
            ))}
            <UnseenTh>Actions</UnseenTh>
          </tr>
        </thead>
        <tbody {...hold.area}>
          {shown.map((cell) => (
            <CellRow key={cell.id} cell={cell} onEdit={() => onEdit(cell.id)} onRemove={() => onRemove(cell.id)} />
          ))}
        </tbody>
      </Table>
      <Pager
        summary={`${first + 1}–${first + shown.length} of ${plural(rows.length, 'cell')}`}
        onPrevious={page > 1 ? () => change({ page: page - 1 }) : undefined}
        onNext={page < pages ? () => change({ page: page + 1 }) : undefined}
      />
    </>
  );
}

function SortableHeading({ heading }: { heading: Heading }): ReactNode {
  const { key, label, first, numeric, className } = heading;
  const [view, change] = useCellView();
  return (
    <SortableTh
      {...{ first, numeric, className }}
      order={view.sort === key ? view.order : undefined}
      onSort={(order) => change({ sort: key, order })}
    >
      {label}
    </SortableTh>
  );
}

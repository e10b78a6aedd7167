import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useDeferredValue, useState, type ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { ButtonLink } from '@/components/ui/button';
import { Meter } from '@/components/ui/figures';
import { SearchInput } from '@/components/ui/form';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { Row, Table, Td, Th, UnseenTh } from '@/components/ui/table';
import { formatCount, formatPct } from '@/lib/units';

interface ImportCellsProps {
  id: number;
  charted: string | null;
  onChart: (cell: string) => void;
}

export function ImportCells({ id, charted, onChart }: ImportCellsProps): ReactNode {
  const [typed, setTyped] = useState('');
  const search = useDeferredValue(typed);
  const query = useQuery({ ...api.imports.cells.queryOptions({ id, search }), placeholderData: keepPreviousData });
  const { items = [], total = 0 } = query.data ?? {};
  return (
    <Panel
      title="Cells"
      hint={`${total > items.length ? `The busiest ${items.length} of ${formatCount(total)}` : 'Busiest first'}. Choose one to chart it`}
      actions={
        <SearchInput
          aria-label="Find a cell"
          placeholder="Find a cell"
          maxLength={128}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
          className="w-44"
        />
      }
    >
      <QueryView query={query}>
        {() =>
          items.length === 0 ? (
            <EmptyState title="No cell of this file has such a name" />
          ) : (
            <div className="max-h-96 overflow-y-auto">
              <Table label="Cells of the file">
                <thead>
                  <tr>
                    <Th>Cell</Th>
                    <Th numeric>Peak</Th>
                    <Th numeric>Average</Th>
                    <Th numeric>Samples</Th>
                    <UnseenTh>Its own page</UnseenTh>
                  </tr>
                </thead>
                <tbody>
                  {items.map(({ cell, peakPct, meanPct, samples }) => (
                    <Row key={cell} className={cell === charted ? 'bg-raised' : undefined}>
                      <Td className="max-w-72">
                        <button
                          type="button"
                          aria-pressed={cell === charted}
                          title={cell}
                          onClick={() => onChart(cell)}
                          className="link max-w-full truncate align-middle font-medium"
                        >
                          {cell}
                        </button>
                      </Td>
                      <Td numeric>
                        <div className="flex items-center justify-end gap-2">
                          <Meter pct={peakPct} className="w-24 max-sm:hidden" />
                          <span className="w-12">{formatPct(peakPct)}</span>
                        </div>
                      </Td>
                      <Td numeric>{formatPct(meanPct)}</Td>
                      <Td numeric>{formatCount(samples)}</Td>
                      <Td className="text-right">
                        <ButtonLink variant="ghost" size="sm" href={routes.cell(cell)} aria-label={`Open ${cell}`}>
                          Open
                        </ButtonLink>
                      </Td>
                    </Row>
                  ))}
                </tbody>
              </Table>
            </div>
          )
        }
      </QueryView>
    </Panel>
  );
}

import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { parseAsInteger, parseAsString, parseAsStringLiteral, useQueryStates } from 'nuqs';
import type { ReactNode } from 'react';
import { LevelDot } from '@/components/domain/level';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { SearchInput } from '@/components/ui/form';
import { Pager } from '@/components/ui/pager';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { Row, SortableTh, Table, Td, Th } from '@/components/ui/table';
import { formatCount, formatPct, plural } from '@/lib/units';
import type { StoredWhatIf } from '@/server/services/lab/what-if/store';
import { CELL_SORTS, CELLS_PER_PAGE, type CellOutcome, type CellSort } from '@/server/services/schemas/what-if';
import { formatClockHour, formatGrowth, timeUnitFor } from './words';

const PARSERS = {
  q: parseAsString.withDefault(''),
  sort: parseAsStringLiteral(CELL_SORTS).withDefault('congestedMs'),
  order: parseAsStringLiteral(['asc', 'desc'] as const).withDefault('desc'),
  page: parseAsInteger.withDefault(1),
};
const RISING_FIRST: readonly CellSort[] = ['cell', 'runsOutAt', 'busyHour'];

interface Column {
  readonly name: string;
  readonly level?: number;
  readonly sort?: CellSort;
  readonly show: (cell: CellOutcome) => ReactNode;
}

const faint = (text: string): ReactNode => <span className="text-faint">{text}</span>;

function columnsOf({ inputs, summary }: StoredWhatIf): Column[] {
  const { modelled } = summary;
  const time = (ms = 0): ReactNode => (ms > 0 ? timeUnitFor(summary).format(ms) : faint('0'));
  const columns: Column[] = [
    {
      name: 'Congested',
      sort: 'congestedMs',
      show: ({ congestedMs }) => <b className="font-semibold">{time(congestedMs)}</b>,
    },
    ...inputs.policy.levels.map(({ level }): Column => ({
      name: `L${level}`,
      level,
      show: ({ levelMs }) => time(levelMs[level]),
    })),
    { name: 'No data', sort: 'noDataMs', show: ({ noDataMs }) => time(noDataMs) },
    { name: 'Peak', sort: 'peakPct', show: ({ peakPct }) => formatPct(peakPct) },
    {
      name: 'Busy hour',
      sort: 'busyHour',
      show: ({ busyHour }) => (busyHour === null ? '–' : formatClockHour(busyHour)),
    },
    { name: 'Runs out at', sort: 'runsOutAt', show: ({ runsOutAt }) => formatGrowth(runsOutAt) },
    { name: 'By peak', show: ({ peakRunsOutAt }) => faint(formatGrowth(peakRunsOutAt)) },
  ];
  if (modelled.modelledSamples < modelled.congestedSamples) return columns;
  return [
    ...columns,
    { name: 'Modelled drops', sort: 'dropped', show: ({ dropped }) => (dropped ? formatCount(dropped) : faint('0')) },
  ];
}

export function CellTable({ run }: { run: StoredWhatIf }): ReactNode {
  const [{ q, sort, order, page: askedPage }, setView] = useQueryStates(PARSERS);
  const page = Math.max(1, askedPage);
  const query = useQuery(
    api.lab.whatIf.cells.queryOptions(
      { id: run.id, search: q.trim(), sort, order, page },
      { placeholderData: keepPreviousData },
    ),
  );
  const columns = columnsOf(run);
  const search = (
    <SearchInput
      aria-label="Find a cell"
      placeholder="Find a cell"
      maxLength={128}
      value={q}
      onChange={({ target }) => void setView({ q: target.value, page: 1 })}
    />
  );
  return (
    <Panel title="Every cell" hint={`Time in ${timeUnitFor(run.summary).name}`} actions={search}>
      <QueryView query={query}>
        {({ rows, total }) => (
          <>
            <Table label="Every cell">
              <thead>
                <tr>
                  <Heading name="Cell" sort="cell" />
                  {columns.map((column) => (
                    <Heading key={column.name} {...column} />
                  ))}
                </tr>
              </thead>
              <tbody>
                {rows.map((row) => (
                  <Row key={row.cell} className="*:h-8">
                    <Td className="max-w-56 truncate font-medium" title={row.cell}>
                      {row.cell}
                    </Td>
                    {columns.map(({ name, show }) => (
                      <Td key={name} numeric>
                        {show(row)}
                      </Td>
                    ))}
                  </Row>
                ))}
              </tbody>
            </Table>
            {total === 0 && <EmptyState title="No cell has such a name" />}
            <Pager
              summary={`${plural(total, 'cell')}${total > CELLS_PER_PAGE ? `, page ${page} of ${Math.ceil(total / CELLS_PER_PAGE)}` : ''}`}
              onPrevious={page > 1 ? () => void setView({ page: page - 1 }) : undefined}
              onNext={page * CELLS_PER_PAGE < total ? () => void setView({ page: page + 1 }) : undefined}
            />
          </>
        )}
      </QueryView>
    </Panel>
  );
}

function Heading({ name, level, sort }: Omit<Column, 'show'>): ReactNode {
  const [view, setView] = useQueryStates(PARSERS);
  if (!sort) {
    return (
      <Th numeric>
        {level !== undefined && <LevelDot level={level} />} {name}
      </Th>
    );
  }
  return (
    <SortableTh
      numeric={sort !== 'cell'}
      order={view.sort === sort ? view.order : undefined}
      first={RISING_FIRST.includes(sort) ? 'asc' : 'desc'}
      onSort={(order) => void setView({ sort, order, page: 1 })}
    >
      {name}
    </SortableTh>
  );
}

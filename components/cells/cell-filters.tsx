import type { ReactNode } from 'react';
import { SearchInput, Select } from '@/components/ui/form';
import type { CellSummary } from '@/server/services/network/cell-summary';
import { useCellView } from './use-cell-view';

export function CellFilters({ cells }: { cells: readonly CellSummary[] }): ReactNode {
  const [view, change] = useCellView();
  // What the URL asks for is offered even when no cell has it, so that the controls never misstate the filter.
  const policies = [...new Set([...cells.map(({ policy }) => policy), view.policy])].filter(Boolean).sort();
  const levels = [...new Set([...cells.map(({ level }) => level), Number(view.level)])]
    .filter((level) => level > 0)
    .sort((a, b) => a - b);
  return (
    <>
      <SearchInput
        aria-label="Search cells"
        placeholder="Search by name or area"
        value={view.q}
        onChange={(event) => change({ q: event.target.value })}
        className="w-full sm:w-64"
      />
      <Select
        aria-label="Filter by level"
        value={view.level}
        onChange={(event) => change({ level: event.target.value })}
      >
        <option value="">Any level</option>
        <option value="0">Normal</option>
        <option value="congested">Congested</option>
        {levels.map((level) => (
          <option key={level} value={level}>
            Level {level}
          </option>
        ))}
        <option value="unknown">No data</option>
      </Select>
      <Select
        aria-label="Filter by policy"
        value={view.policy}
        onChange={(event) => change({ policy: event.target.value })}
        className="max-w-44"
      >
        <option value="">Any policy</option>
        {policies.map((policy) => (
          <option key={policy} value={policy}>
            {policy}
          </option>
        ))}
      </Select>
    </>
  );
}

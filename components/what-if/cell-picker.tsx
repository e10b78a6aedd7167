import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { Button } from '@/components/ui/button';
import { Checkbox, SearchInput } from '@/components/ui/form';
import { compareNaturally } from '@/lib/natural-order';
import { formatCount } from '@/lib/units';
import type { Period } from '@/server/services/schemas/what-if';

const MOST_SHOWN = 120;

interface CellPickerProps {
  period: Period;
  chosen: readonly string[];
  onChange: (chosen: string[]) => void;
}

export function CellPicker({ period, chosen, onChange }: CellPickerProps): ReactNode {
  const [search, setSearch] = useState('');
  const query = useQuery(api.lab.whatIf.cellsIn.queryOptions(period, { placeholderData: keepPreviousData }));
  const isChosen = new Set(chosen);
  // A cell that was chosen for another period stays listed, so that it can be taken off.
  const matching = [...new Set([...chosen, ...(query.data?.cells ?? [])])]
    .filter((cell) => cell.toLowerCase().includes(search.trim().toLowerCase()))
    .sort(compareNaturally);
  return (
    <div role="group" aria-label="Chosen cells" className="col-span-full rounded-md border">
      <div className="flex flex-wrap items-center gap-1.5 border-b p-1.5">
        <SearchInput
          aria-label="Find cells"
          placeholder="Find cells"
          className="min-w-32 flex-1"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
          onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
        />
        <Button size="sm" variant="ghost" onClick={() => onChange([...new Set([...chosen, ...matching])])}>
          Choose {formatCount(matching.length)} found
        </Button>
        <Button size="sm" variant="ghost" disabled={chosen.length === 0} onClick={() => onChange([])}>
          Clear
        </Button>
      </div>
      <QueryView query={query} placeholderClass="h-36">
        {() => (
          <div className="grid h-36 grid-cols-[repeat(auto-fill,minmax(9rem,1fr))] content-start gap-x-3 overflow-y-auto px-3 py-1.5">
            {matching.slice(0, MOST_SHOWN).map((cell) => (
              <Checkbox
                key={cell}
                label={
                  <span className="truncate" title={cell}>
                    {cell}
                  </span>
                }
                checked={isChosen.has(cell)}
                onChange={({ target }) =>
                  onChange(target.checked ? [...chosen, cell] : chosen.filter((each) => each !== cell))
                }
              />
            ))}
            <p className="text-faint col-span-full py-1 text-xs empty:hidden">
              {matching.length === 0 && 'No such cell has samples in this period.'}
              {matching.length > MOST_SHOWN && `Search to see the other ${formatCount(matching.length - MOST_SHOWN)}.`}
            </p>
          </div>
        )}
      </QueryView>
    </div>
  );
}

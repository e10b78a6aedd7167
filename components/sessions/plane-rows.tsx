import { CornerDownRight, Filter } from 'lucide-react';
import type { ReactNode } from 'react';
import { OriginBadge } from '@/components/filters/filter-table';
import type { Plane } from '@/components/flows/plane';
import { Badge } from '@/components/ui/badge';
import { filterInWords } from '@/server/filters/schemas/words';

/** What a bearer has that the engine does not know of: its best-effort flows and its filters. */
export function PlaneRows({ plane, bearerId }: { plane: Plane; bearerId: number }): ReactNode {
  const bestEffort = plane.flows.filter((flow) => flow.bearerId === bearerId && flow.state === 'BEST_EFFORT');
  const filters = plane.filters.filter(({ bearer }) => bearer === bearerId);
  if (bestEffort.length + filters.length === 0) return null;
  return (
    <tr>
      <td colSpan={7} className="pr-4 pb-2 pl-5">
        <ul className="[&_svg]:text-faint *:flex *:h-6 *:items-center *:gap-1.5 [&_svg]:size-3 [&_svg]:shrink-0">
          {bestEffort.map(({ serial, policy }) => (
            <li key={`flow ${serial}`}>
              <CornerDownRight aria-hidden /> {policy} <Badge tone="warning">Best effort</Badge>
            </li>
          ))}
          {filters.map((filter) => (
            <li key={filter.id} className="text-muted text-xs">
              <Filter role="img" aria-label="Filter" />
              <span className="truncate">{filterInWords(filter.components, filter.direction)}</span>
              <OriginBadge filter={filter} />
            </li>
          ))}
        </ul>
      </td>
    </tr>
  );
}

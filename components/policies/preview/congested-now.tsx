import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { CellLink } from '@/components/domain/links';
import { cn } from '@/components/ui/cn';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { formatCount, formatPct, plural } from '@/lib/units';
import type { Forecast, Preview } from '@/server/services/policies/preview';
import { Compared } from './compared';
import { outcomeInWords } from './outcome-words';

interface CongestedNowProps {
  preview: Preview;
  draft: Forecast;
  /** What to call the side that is not the active version, where there is one. */
  draftName: string | undefined;
}

export function CongestedNow({ preview, draft, draftName }: CongestedNowProps): ReactNode {
  const { congestedCells, worstCells, active, activeVersion } = preview;
  if (congestedCells === 0) {
    return <p className="text-faint border-t px-4 py-2 text-xs">No cell has load left to shed right now.</p>;
  }
  const figure = (name: keyof Forecast['congested']): ReactNode => (
    <Compared before={active.congested[name]} after={draft.congested[name]} />
  );
  const sides = draftName ? (['active', 'draft'] as const) : (['active'] as const);
  return (
    <details className="group border-t">
      <summary className="hover:bg-raised/60 flex list-none items-center gap-1.5 px-4 py-2 tabular-nums -outline-offset-2">
        <ChevronRight aria-hidden className="text-faint size-3.5 shrink-0 group-open:rotate-90" />
        <span className="text-muted">
          <strong className="text-ink font-medium">{plural(congestedCells, 'cell')} congested now.</strong> Would stay
          stuck: {figure('stuck')} · More drops: {figure('drops')} · More throttles: {figure('throttles')}
        </span>
      </summary>
      <Table label="Congested cells">
        <thead>
          <tr className="*:h-7">
            <Th>
              Cell{worstCells.length < congestedCells && ` (${worstCells.length} of ${formatCount(congestedCells)})`}
            </Th>
            <Th numeric>Load</Th>
            {sides.map((side) => (
              <Th key={side} className="pl-6">
                Under {side === 'active' ? `v${activeVersion}` : draftName}
              </Th>
            ))}
          </tr>
        </thead>
        <tbody>
          {worstCells.map((each) => (
            <Row key={each.cell} className="*:h-8">
              <Td>
                <CellLink cell={each.cell} />
              </Td>
              <Td numeric>{formatPct(each.loadPct)}</Td>
              {sides.map((side) => (
                <Td key={side} className={cn('pl-6', each[side].level > 0 ? 'text-warning' : 'text-muted')}>
                  {outcomeInWords(each[side])}
                </Td>
              ))}
            </Row>
          ))}
        </tbody>
      </Table>
    </details>
  );
}

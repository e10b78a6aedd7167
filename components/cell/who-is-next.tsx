import { parseAsInteger, useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { ArpQciGrid } from '@/components/charts/arp-qci-grid';
import { LevelDot } from '@/components/domain/level';
import { routes } from '@/components/domain/routes';
import { Panel, PanelBody } from '@/components/ui/panel';
import { Segmented } from '@/components/ui/segmented';
import { EmptyState } from '@/components/ui/states';
import { formatRate } from '@/lib/units';
import type { LevelRow } from '@/server/engine';
import { describeRow } from '@/server/engine/schemas/policy-words';
import type { CellDetail } from './cell-status';
import { Lineup } from './lineup';

const FOLLOW_THE_CELL = 0;

function deedOf(row: LevelRow): string {
  if (row.throttleKbps === undefined) return `drop ${describeRow(row)}`;
  const gbr = row.resourceTypes.includes('GBR') ? ', or drop them if they are GBR' : '';
  return `throttle ${describeRow(row)} to ${formatRate(row.throttleKbps)}${gbr}`;
}

/** Follows the cell's own level, unless the operator picks one to see what it would do. */
export function WhoIsNext({ cell }: { cell: CellDetail }): ReactNode {
  const [picked, setPicked] = useQueryState('level', parseAsInteger.withDefault(FOLLOW_THE_CELL));
  const current = cell.levels.find((row) => row.level === cell.level);
  const row = cell.levels.find((each) => each.level === picked) ?? current ?? cell.levels[0];
  const options = [
    { value: FOLLOW_THE_CELL, label: 'Now' },
    ...cell.levels.map(({ level }) => ({
      value: level,
      label: (
        <>
          <LevelDot level={level} /> L{level}
        </>
      ),
    })),
  ];
  const inUse = new Set(cell.census.map((entry) => entry.qci));

  return (
    <>
      <Panel
        title="Bearers by ARP and QCI"
        actions={
          row && (
            <Segmented
              label="Level to show"
              value={picked}
              options={options}
              onChange={(level) => void setPicked(level)}
            />
          )
        }
      >
        {inUse.size === 0 ? (
          <EmptyState title="No bearers in this cell">They appear once a UE attaches here.</EmptyState>
        ) : (
          <PanelBody>
            <ArpQciGrid
              qciRows={cell.qciTable.filter(({ qci }) => inUse.has(qci))}
              census={cell.census}
              levels={row ? [row] : []}
              hrefFor={(qci, arp) => routes.sessions({ cell: cell.id, qci, arp })}
            />
            <p className="text-muted mt-2 text-xs">
              {row &&
                (row === current
                  ? `Shaded: level ${row.level} is in force, and may ${deedOf(row)}. `
                  : `Shaded: level ${row.level} is not in force; it could ${deedOf(row)}. `)}
              An underlined count includes protected bearers.
            </p>
          </PanelBody>
        )}
      </Panel>
      <Lineup cell={cell.id} level={row?.level} orHigher={picked === FOLLOW_THE_CELL} />
    </>
  );
}

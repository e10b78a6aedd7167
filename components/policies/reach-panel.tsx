import type { UseQueryResult } from '@tanstack/react-query';
import { parseAsStringLiteral, useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { ArpQciGrid } from '@/components/charts/arp-qci-grid';
import { LevelDot } from '@/components/domain/level';
import { QueryView } from '@/components/live/query-view';
import { Panel, PanelBody } from '@/components/ui/panel';
import { Segmented } from '@/components/ui/segmented';
import type { LevelRow, Policy, QciRow } from '@/server/engine';
import type { CensusEntry } from '@/server/services/network/census';

const SCOPES = [
  { value: 'live', label: 'QCIs in use' },
  { value: 'all', label: 'All' },
] as const;
const scopeParser = parseAsStringLiteral(SCOPES.map(({ value }) => value)).withDefault('live');

interface ReachPanelProps {
  levels: readonly LevelRow[];
  qciRows: readonly QciRow[];
  /** What is in force, where the tables above differ from it. */
  active: Policy | undefined;
  /** Some rows cannot be drawn until they are mended. */
  incomplete: boolean;
  census: UseQueryResult<CensusEntry[], unknown>;
  className?: string;
}

export function ReachPanel({ levels, qciRows, active, incomplete, census, className }: ReachPanelProps): ReactNode {
  const [scope, setScope] = useQueryState('qcis', scopeParser);
  const inUse = qciRows.filter(({ qci }) => census.data?.some((entry) => entry.qci === qci));
  const hint = incomplete ? (
    <span className="text-warning">Rows with errors are left out</span>
  ) : active ? (
    <span className="flex items-center gap-1.5">
      <span aria-hidden className="border-accent size-2.5 rounded-xs border-2" /> Changed by your edits
    </span>
  ) : (
    'Live bearers, shaded by the first level that may take them'
  );
  const scopes = inUse.length > 0 && (
    <Segmented label="QCIs shown" value={scope} options={SCOPES} onChange={(next) => void setScope(next)} />
  );
  return (
    <Panel title="Who may go" hint={hint} actions={scopes} className={className}>
      <QueryView query={census} placeholderClass="h-72">
        {(entries) => (
          <PanelBody className="pb-3">
            <ArpQciGrid
              qciRows={scope === 'live' && inUse.length > 0 ? inUse : qciRows}
              census={entries}
              levels={levels}
              dense
              comparedWith={incomplete ? undefined : active}
            />
            <p className="text-muted mt-2 flex flex-wrap items-center gap-x-3 text-xs">
              {levels.map(({ level }, index) => (
                <span key={index} className="flex items-center gap-1.5">
                  <LevelDot level={level} /> Level {level}
                </span>
              ))}
              <span className="ml-auto">
                <span className="underline decoration-double underline-offset-2">Underlined</span>: some are protected,
                and never go
              </span>
            </p>
          </PanelBody>
        )}
      </QueryView>
    </Panel>
  );
}

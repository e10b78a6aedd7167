import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { KIND_NAMES } from '@/components/domain/causes';
import { QueryView } from '@/components/live/query-view';
import { Meter } from '@/components/ui/figures';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { formatCount } from '@/lib/units';
import type { ServiceCount } from '@/server/db/queries/episodes';
import { countOf, kindsIn } from './harm';

export function HarmByService({ query }: { query: UseQueryResult<ServiceCount[], unknown> }): ReactNode {
  return (
    <Panel title="By service" className="flex-1">
      <QueryView query={query}>
        {(counts) =>
          counts.length === 0 ? (
            <EmptyState title="Nothing was dropped, throttled or refused" />
          ) : (
            <Totals counts={counts} />
          )
        }
      </QueryView>
    </Panel>
  );
}

function Totals({ counts }: { counts: readonly ServiceCount[] }): ReactNode {
  const kinds = kindsIn(counts);
  const services = [...new Set(counts.map(({ service }) => service))]
    .map((name) => ({ name, own: counts.filter(({ service }) => service === name) }))
    .sort((a, b) => countOf(b.own) - countOf(a.own) || a.name.localeCompare(b.name));
  return (
    <Table label="Totals by service">
      <thead>
        <tr>
          <Th>Service</Th>
          <Th className="w-1/4 max-sm:hidden">Share</Th>
          {kinds.map((kind) => (
            <Th key={kind} numeric>
              {KIND_NAMES[kind]}
            </Th>
          ))}
        </tr>
      </thead>
      <tbody>
        {services.map(({ name, own }) => (
          <Row key={name}>
            <Td className="h-8 max-w-56 truncate" title={name}>
              {name}
            </Td>
            <Td className="h-8 max-sm:hidden">
              <Meter pct={(100 * countOf(own)) / countOf(counts)} colour="var(--series-1)" />
            </Td>
            {kinds.map((kind) => (
              <Td key={kind} numeric className={countOf(own, kind) === 0 ? 'text-faint h-8' : 'h-8'}>
                {formatCount(countOf(own, kind))}
              </Td>
            ))}
          </Row>
        ))}
      </tbody>
    </Table>
  );
}

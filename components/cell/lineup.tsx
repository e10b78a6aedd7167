import { parseAsBoolean, parseAsInteger, useQueryStates } from 'nuqs';
import type { ReactNode } from 'react';
import { PreemptButton } from '@/components/controls/preempt-button';
import { RateCells, RateHeadings } from '@/components/domain/bearer-columns';
import { Exposure } from '@/components/domain/exposure';
import { SubscriberLink } from '@/components/domain/links';
import { ThrottleMark } from '@/components/domain/mode';
import { ArpValue } from '@/components/domain/qos';
import { Term } from '@/components/domain/term';
import { api, type Outputs } from '@/components/live/api';
import { HoldButton, useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Pager } from '@/components/ui/pager';
import { Panel } from '@/components/ui/panel';
import { Segmented } from '@/components/ui/segmented';
import { EmptyState } from '@/components/ui/states';
import { Row, Table, Td, Th, UnseenTh } from '@/components/ui/table';
import { formatCount } from '@/lib/units';

const PAGE_SIZE = 10;
const SEARCH = { all: parseAsBoolean.withDefault(false), from: parseAsInteger.withDefault(0) };

interface LineupProps {
  cell: string;
  level: number | undefined;
  orHigher: boolean;
}

export function Lineup({ cell, level, orHigher }: LineupProps): ReactNode {
  const [{ all, from }, setSearch] = useQueryStates(SEARCH);
  const offset = Math.max(0, from);
  const hold = useHold();
  const query = useLiveQuery(
    api.cells.lineup.queryOptions({ cell, level: all ? undefined : level, orHigher, offset, limit: PAGE_SIZE }),
    {
      on: 'network',
      restMs: 1_000,
      held: hold.held,
    },
  );
  const shown = query.data?.level ?? level;
  const hint =
    shown === level ? 'Worst ARP, then worst QCI priority, then largest' : `Level ${level ?? 0} has nobody left`;
  const scopes = [
    { value: 'level', label: `Next at L${shown ?? 0}` },
    { value: 'all', label: 'All bearers' },
  ];
  const actions = (
    <>
      <HoldButton hold={hold} what="who goes first" />
      {level !== undefined && (
        <Segmented
          label="Bearers to list"
          value={all ? 'all' : 'level'}
          options={scopes}
          onChange={(scope) => void setSearch({ all: scope === 'all', from: 0 })}
        />
      )}
    </>
  );
  return (
    <Panel title="Who goes first" hint={hint} actions={actions}>
      <div className="flex min-h-108 flex-col" {...hold.area}>
        <QueryView query={query}>
          {({ items, total }) => (
            <>
              {total > 0 ? (
                <LineupTable items={items} />
              ) : (
                <EmptyState title={all || level === undefined ? 'No bearers' : `Level ${level} has nobody left`}>
                  {!all && level !== undefined && 'No bearer with traffic in the busy direction matches its row.'}
                </EmptyState>
              )}
              <Pager
                summary={
                  items.length > 0 &&
                  `${offset + 1}–${offset + items.length} of ${formatCount(total)}${items.some(({ estimated }) => estimated) ? ' · ≈ marks estimated demand' : ''}`
                }
                onPrevious={offset > 0 ? () => void setSearch({ from: Math.max(0, offset - PAGE_SIZE) }) : undefined}
                onNext={offset + PAGE_SIZE < total ? () => void setSearch({ from: offset + PAGE_SIZE }) : undefined}
              />
            </>
          )}
        </QueryView>
      </div>
    </Panel>
  );
}

function LineupTable({ items }: Pick<Outputs['cells']['lineup'], 'items'>): ReactNode {
  return (
    <Table label="Bearers in the order in which they would go" className="min-w-170 table-fixed">
      <thead>
        <tr>
          <Th className="w-10">#</Th>
          <Th className="w-41">Bearer</Th>
          <Th>Service</Th>
          <Th className="w-11">
            <Term name="QCI" />
          </Th>
          <Th className="w-15">
            <Term name="ARP" />
          </Th>
          <RateHeadings />
          <Th className="w-20 pl-4">At risk</Th>
          <UnseenTh className="w-9">Pre-empt</UnseenTh>
        </tr>
      </thead>
      <tbody>
        {items.map((bearer) => (
          <Row key={bearer.serial}>
            <Td className="text-faint tabular-nums">{bearer.rank}</Td>
            <Td>
              <SubscriberLink ueRef={bearer.ueRef}>{bearer.name}</SubscriberLink>
            </Td>
            <Td className="truncate" title={bearer.service}>
              <ThrottleMark capKbps={bearer.capKbps} /> {bearer.service}
            </Td>
            <Td className="tabular-nums">{bearer.qci}</Td>
            <Td>
              <ArpValue arp={bearer.arp} />
            </Td>
            <RateCells bearer={bearer} />
            <Td className="pl-4">
              <Exposure bearer={bearer} />
            </Td>
            <Td className="pl-0">
              <PreemptButton bearer={bearer} />
            </Td>
          </Row>
        ))}
      </tbody>
    </Table>
  );
}

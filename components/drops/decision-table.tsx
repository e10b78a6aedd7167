import type { ReactNode } from 'react';
import { isCriticalLoss, outcomeInWords, OutcomeMark, type DecisionItem } from '@/components/decisions/outcome';
import { useOpenDecision } from '@/components/decisions/selection';
import { RateHeadings } from '@/components/domain/bearer-columns';
import { CellLink, SubscriberLink } from '@/components/domain/links';
import { ArpValue, CriticalBadge } from '@/components/domain/qos';
import { RANGE_WORDS } from '@/components/domain/range';
import { Term } from '@/components/domain/term';
import { api } from '@/components/live/api';
import { HoldButton, useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { Time } from '@/components/live/time';
import { useCursorPages } from '@/components/live/use-cursor-pages';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Pager } from '@/components/ui/pager';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { formatRate } from '@/lib/units';
import type { DropSearch } from './search';

export function DecisionTable({ search: { filter, values, isFiltered, change } }: { search: DropSearch }): ReactNode {
  const hold = useHold();
  const query = useLiveQuery(api.history.decisions.queryOptions({ ...filter, cursor: values.before ?? undefined }), {
    on: 'decisions',
    held: hold.held || values.before !== null,
  });
  const pages = useCursorPages(values.before, query.data?.nextCursor, (before) => change({ before }));
  return (
    <Panel
      title="Each one"
      hint="Newest first. Open one to see why."
      actions={<HoldButton hold={hold} what="the list" />}
    >
      <div {...hold.area}>
        <QueryView query={query} placeholderClass="h-96">
          {({ items }) => (
            <>
              {items.length === 0 ? (
                <EmptyState title={`Nothing in the ${RANGE_WORDS[filter.range]}`}>
                  {isFiltered
                    ? 'Try a longer range, or fewer filters.'
                    : 'No service was dropped or refused. Try a longer range.'}
                </EmptyState>
              ) : (
                <DecisionRows items={items} />
              )}
              <Pager previousLabel="Newer" nextLabel="Older" {...pages} />
            </>
          )}
        </QueryView>
      </div>
    </Panel>
  );
}

function DecisionRows({ items }: { items: readonly DecisionItem[] }): ReactNode {
  const [, open] = useOpenDecision();
  return (
    <Table label="Drops and refusals" className="min-w-256 table-fixed">
      <thead>
        <tr>
          <Th className="w-31">Time</Th>
          <Th className="w-64">What happened</Th>
          <Th>Service</Th>
          <Th className="w-32">Cell</Th>
          <Th className="w-37">
            <Term name="IMSI" />
          </Th>
          <Th className="w-11">
            <Term name="QCI" />
          </Th>
          <Th className="w-14">
            <Term name="ARP" />
          </Th>
          <RateHeadings />
        </tr>
      </thead>
      <tbody>
        {items.map((decision) => {
          const { id, at, cell, ueRef, subject } = decision;
          return (
            <Row
              key={id}
              className="cursor-pointer"
              onClick={({ target }) => (target as Element).closest('a') ?? open(id)}
            >
              <Td className="text-muted">
                <Time at={at} />
              </Td>
              <Td>
                {/* Its click, by key or pointer, rises to the row. */}
                <button type="button" className="flex items-center gap-2 rounded-xs font-medium">
                  <OutcomeMark decision={decision} /> {outcomeInWords(decision)}
                </button>
              </Td>
              <Td className="truncate" title={subject.service}>
                {isCriticalLoss(decision) && <CriticalBadge lost />} {subject.service}
              </Td>
              <Td className="truncate">
                <CellLink cell={cell} />
              </Td>
              <Td>
                <SubscriberLink ueRef={ueRef}>{subject.ue}</SubscriberLink>
              </Td>
              <Td className="tabular-nums">{subject.qci}</Td>
              <Td>
                <ArpValue arp={subject.arp} />
              </Td>
              <Td numeric>{formatRate(subject.dlKbps)}</Td>
              <Td numeric>{formatRate(subject.ulKbps)}</Td>
            </Row>
          );
        })}
      </tbody>
    </Table>
  );
}

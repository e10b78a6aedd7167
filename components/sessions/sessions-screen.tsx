'use client';

import { useQuery } from '@tanstack/react-query';
import { parseAsBoolean, parseAsInteger, parseAsString, useQueryStates, type Nullable, type Values } from 'nuqs';
import { useDeferredValue, type ReactNode } from 'react';
import { ArpFilter, CellFilter, FilterSelect } from '@/components/domain/filters';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { HoldButton, useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { useCursorPages } from '@/components/live/use-cursor-pages';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Button, ButtonLink } from '@/components/ui/button';
import { Checkbox, SearchInput } from '@/components/ui/form';
import { Page } from '@/components/ui/page';
import { Pager } from '@/components/ui/pager';
import { Card } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { plural } from '@/lib/units';
import { SubscriberTable } from './subscriber-table';

const SEARCH = {
  q: parseAsString.withDefault(''),
  cell: parseAsString,
  qci: parseAsInteger,
  arp: parseAsInteger,
  sharing: parseAsBoolean.withDefault(false),
  after: parseAsString,
};

export function SessionsScreen(): ReactNode {
  const [search, setSearch] = useQueryStates(SEARCH);
  const filter = (change: Partial<Nullable<Values<typeof SEARCH>>>): void => void setSearch({ ...change, after: null });
  const { q, cell, qci, arp, sharing, after } = search;
  const hold = useHold();
  const query = useLiveQuery(
    api.subscribers.search.queryOptions({
      text: useDeferredValue(q),
      cell: cell ?? undefined,
      qci: qci ?? undefined,
      arp: arp ?? undefined,
      sharing,
      after: after ?? undefined,
    }),
    { on: 'network', restMs: 1_500, held: hold.held },
  );
  const pages = useCursorPages(after, query.data?.next, (cursor) => void setSearch({ after: cursor }));
  const { data: qcis = [] } = useQuery(api.subscribers.qcis.queryOptions());
  const filtered = q !== '' || sharing || [cell, qci, arp].some((value) => value !== null);
  const clear = <Button onClick={() => void setSearch(null)}>Clear filters</Button>;

  return (
    <Page
      title="Sessions"
      aside={query.data && `${plural(query.data.total, 'UE')}${filtered ? ' found' : ' attached'}`}
    >
      <Card>
        <div role="search" className="flex flex-wrap items-center gap-2 p-3">
          <SearchInput
            aria-label="IMSI or IP address"
            placeholder="IMSI or IP address"
            maxLength={100}
            value={q}
            onChange={(event) => filter({ q: event.target.value })}
            className="w-full sm:w-64"
          />
          <CellFilter value={cell} onChange={(value) => filter({ cell: value })} />
          <FilterSelect
            label="QCI"
            value={qci}
            options={qcis.map((row) => ({ value: row.qci, label: `QCI ${row.qci}: ${row.service}` }))}
            onChange={(value) => filter({ qci: value })}
          />
          <ArpFilter value={arp} onChange={(value) => filter({ arp: value })} />
          <Checkbox
            label="In a sharing group"
            checked={sharing}
            onChange={(event) => filter({ sharing: event.target.checked })}
            className="px-1"
          />
          <span className="ml-auto flex items-center gap-2">
            {filtered && clear}
            <HoldButton hold={hold} what="the list" />
          </span>
        </div>
        <div className="border-t" {...hold.area}>
          <QueryView query={query} placeholderClass="h-[70dvh]">
            {({ items, total, departed }) => (
              <>
                {items.length > 0 ? (
                  <SubscriberTable items={items} />
                ) : (
                  <NobodyFound filtered={filtered} departed={departed} />
                )}
                <Pager summary={total > 0 && `${items.length} of ${plural(total, 'UE')}, by IMSI`} {...pages} />
              </>
            )}
          </QueryView>
        </div>
      </Card>
    </Page>
  );
}

function NobodyFound({ filtered, departed }: { filtered: boolean; departed: string | undefined }): ReactNode {
  if (departed) {
    return (
      <EmptyState
        title="That UE has no session now"
        action={<ButtonLink href={routes.subscriber(departed)}>See its history</ButtonLink>}
      >
        If its session was dropped or refused, its history says why.
      </EmptyState>
    );
  }
  return filtered ? (
    <EmptyState title="No UE matches">Try part of an IMSI, the start of an IP address, or fewer filters.</EmptyState>
  ) : (
    <EmptyState title="No sessions yet">
      They appear once a gateway opens them over Gx, or a program over REST.
    </EmptyState>
  );
}

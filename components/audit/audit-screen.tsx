'use client';

import { parseAsInteger, parseAsString, useQueryStates, type Nullable, type Values } from 'nuqs';
import { useDeferredValue, type ReactNode } from 'react';
import { Avatar } from '@/components/accounts/avatar';
import { NeedsRole } from '@/components/accounts/roles';
import { FilterSelect } from '@/components/domain/filters';
import { api } from '@/components/live/api';
import { HoldButton, useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { Time } from '@/components/live/time';
import { useCursorPages } from '@/components/live/use-cursor-pages';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { SearchInput } from '@/components/ui/form';
import { Page } from '@/components/ui/page';
import { Pager } from '@/components/ui/pager';
import { Card } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { Row, Table, Td, Th } from '@/components/ui/table';
import type { AuditRow } from '@/server/services/accounts/audit-log';
import { EntrySheet } from './entry-sheet';
import { kindInWords } from './words';

const SEARCH = {
  q: parseAsString.withDefault(''),
  who: parseAsString,
  kind: parseAsString,
  before: parseAsString,
  entry: parseAsInteger,
};
const CHOICES_REST_MS = 10_000;

export function AuditScreen(): ReactNode {
  return (
    <Page title="Audit log" aside="Who changed what, and when">
      <NeedsRole role="operator">
        <AuditLog />
      </NeedsRole>
    </Page>
  );
}

function AuditLog(): ReactNode {
  const [{ q, who, kind, before, entry }, setSearch] = useQueryStates(SEARCH);
  const filter = (change: Partial<Nullable<Values<typeof SEARCH>>>): void =>
    void setSearch({ ...change, before: null });
  const hold = useHold();
  const query = useLiveQuery(
    api.accounts.audit.list.queryOptions({
      text: useDeferredValue(q),
      who: who ?? undefined,
      kind: kind ?? undefined,
      before: Number(before) || undefined,
    }),
    { on: 'config', held: hold.held || before !== null },
  );
  const { data: choices } = useLiveQuery(api.accounts.audit.choices.queryOptions(), {
    on: 'config',
    restMs: CHOICES_REST_MS,
  });
  const pages = useCursorPages(before, query.data?.next?.toString(), (cursor) => void setSearch({ before: cursor }));
  const filtered = q !== '' || who !== null || kind !== null;

  return (
    <Card>
      <div role="search" className="flex flex-wrap items-center gap-2 p-3">
        <SearchInput
          aria-label="Search the log"
          placeholder="A name, or words of a change"
          maxLength={100}
          value={q}
          onChange={(event) => filter({ q: event.target.value })}
          className="w-full sm:w-72"
        />
        <FilterSelect
          label="Author"
          value={who}
          options={choices?.actors.map(({ id, name }) => ({ value: id, label: name })) ?? []}
          onChange={(value) => filter({ who: value })}
          className="w-40"
        />
        <FilterSelect
          label="Kind"
          value={kind}
          options={choices?.kinds.map((value) => ({ value, label: kindInWords(value) })) ?? []}
          onChange={(value) => filter({ kind: value })}
        />
        <span className="ml-auto flex items-center gap-2">
          {filtered && <Button onClick={() => void setSearch(null)}>Clear filters</Button>}
          <HoldButton hold={hold} what="the log" />
        </span>
      </div>
      <div className="border-t" {...hold.area}>
        <QueryView query={query} placeholderClass="h-[70dvh]">
          {({ items }) => (
            <>
              {items.length > 0 ? (
                <AuditTable items={items} onOpen={(id) => void setSearch({ entry: id })} />
              ) : (
                <EmptyState title={filtered ? 'No change matches' : 'Nothing has been changed yet'}>
                  {filtered ? 'Try other words, or fewer filters.' : 'Changes appear here as they are made.'}
                </EmptyState>
              )}
              <Pager
                summary="Newest first. Open one to see before and after."
                previousLabel="Newer"
                nextLabel="Older"
                {...pages}
              />
            </>
          )}
        </QueryView>
      </div>
      {entry !== null && <EntrySheet id={entry} onClose={() => void setSearch({ entry: null })} />}
    </Card>
  );
}

function AuditTable({ items, onOpen }: { items: readonly AuditRow[]; onOpen: (id: number) => void }): ReactNode {
  return (
    <Table label="Changes" className="table-fixed md:min-w-220">
      <thead>
        <tr>
          <Th className="w-24 md:w-35">Time</Th>
          <Th className="w-48 max-md:hidden">Who</Th>
          <Th className="w-24 max-md:hidden">Kind</Th>
          <Th className="w-28 md:w-52">What</Th>
          <Th>Change</Th>
        </tr>
      </thead>
      <tbody>
        {items.map(({ id, at, actorName, action, target, summary }) => (
          <Row key={id} className="cursor-pointer" onClick={() => onOpen(id)}>
            <Td className="text-muted max-md:whitespace-normal">
              <Time at={at} />
            </Td>
            <Td title={actorName} className="max-md:hidden">
              <div className="flex items-center gap-2">
                <Avatar name={actorName} /> <span className="truncate">{actorName}</span>
              </div>
            </Td>
            <Td className="max-md:hidden">
              <Badge>{kindInWords(action)}</Badge>
            </Td>
            <Td className="truncate font-medium" title={target}>
              {target}
            </Td>
            <Td>
              {/* Its click, by key or pointer, rises to the row. */}
              <button type="button" title={summary} className="text-muted block max-w-full truncate rounded-xs">
                {summary}
              </button>
            </Td>
          </Row>
        ))}
      </tbody>
    </Table>
  );
}

import { parseAsString, parseAsStringLiteral, useQueryStates } from 'nuqs';
import { useDeferredValue, type ReactNode } from 'react';
import { AccessBadge } from '@/components/domain/access';
import { api, type Outputs } from '@/components/live/api';
import { useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { useCursorPages } from '@/components/live/use-cursor-pages';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { SearchInput, Select } from '@/components/ui/form';
import { Pager } from '@/components/ui/pager';
import { Card } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { formatCount, plural } from '@/lib/units';
import { waySchema } from '@/server/flows/schemas/facts';
import { WAY_WORDS } from '@/server/flows/schemas/words';

const PAGE_SIZE = 10;
const SHOW_WORDS = { all: 'Every session', learning: 'Learning filters', tokens: 'With tokens', fellBack: 'Fell back' };
const SHOWS = ['all', 'learning', 'tokens', 'fellBack', ...waySchema.options] as const;
const SEARCH = { q: parseAsString.withDefault(''), show: parseAsStringLiteral(SHOWS), after: parseAsString };

interface SessionListProps {
  chosen: string | null;
  onChoose: (sessionRef: string) => void;
}

export function SessionList({ chosen, onChoose }: SessionListProps): ReactNode {
  const [{ q, show, after }, setSearch] = useQueryStates(SEARCH);
  const hold = useHold();
  const query = useLiveQuery(
    api.flows.sessions.queryOptions({
      text: useDeferredValue(q),
      all: show === 'all',
      learning: show === 'learning',
      tokens: show === 'tokens',
      fellBack: show === 'fellBack',
      way: waySchema.options.find((way) => way === show),
      after: Number(after) || 0,
      limit: PAGE_SIZE,
    }),
    { on: 'flows', restMs: 2_000, held: hold.held },
  );
  const pages = useCursorPages(after, query.data?.next?.toString(), (cursor) => void setSearch({ after: cursor }));
  const widen = q !== '' && show !== 'all' && (
    <Button size="sm" onClick={() => void setSearch({ show: 'all', after: null })}>
      Search every session
    </Button>
  );
  return (
    <Card role="region" aria-label="Sessions" className="overflow-hidden lg:sticky lg:top-15">
      <div role="search" className="grid gap-2 border-b p-2">
        <SearchInput
          aria-label="Find a session"
          placeholder="IMSI, IP, cell or policy"
          maxLength={100}
          value={q}
          onChange={({ target }) => void setSearch({ q: target.value, after: null })}
        />
        <Select
          aria-label="Show"
          value={show ?? ''}
          onChange={({ target }) =>
            void setSearch({ show: SHOWS.find((each) => each === target.value) ?? null, after: null })
          }
        >
          <option value="">With filters or policy</option>
          {Object.entries({ ...SHOW_WORDS, ...WAY_WORDS }).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </Select>
      </div>
      <QueryView query={query}>
        {({ items, total }) => (
          <>
            {items.length === 0 && <EmptyState title="No such session" action={widen} className="px-3 py-6" />}
            <ul className="divide-y overflow-y-auto max-lg:max-h-44 lg:max-h-[calc(100dvh-13rem)]" {...hold.area}>
              {items.map((item) => (
                <li key={item.sessionRef}>
                  <Entry item={item} current={item.sessionRef === chosen} onClick={() => onChoose(item.sessionRef)} />
                </li>
              ))}
            </ul>
            {total > 0 && <Pager summary={`${formatCount(total)} in all`} previousLabel="Back" {...pages} />}
          </>
        )}
      </QueryView>
    </Card>
  );
}

interface EntryProps {
  item: Outputs['flows']['sessions']['items'][number];
  current: boolean;
  onClick: () => void;
}

function Entry({ item, current, onClick }: EntryProps): ReactNode {
  const { ue, access, filters, learning, policies, fellBack } = item;
  const holds = [...new Set(policies), filters > 0 ? plural(filters, 'filter') : learning && 'Learning'].filter(
    Boolean,
  );
  return (
    <button
      type="button"
      aria-current={current}
      onClick={onClick}
      className="hover:bg-raised/60 aria-[current=true]:bg-raised aria-[current=true]:border-accent block w-full border-l-2 border-transparent py-1.5 pr-2 pl-2.5 text-left -outline-offset-2"
    >
      <span className="flex items-center justify-between gap-1 font-medium tabular-nums">
        {ue} <AccessBadge access={access} />
      </span>
      <span className="text-muted flex h-5 items-center justify-between gap-1 text-xs">
        <span className="truncate">{holds.join(', ') || 'No flows or filters'}</span>
        {fellBack && <Badge tone="warning">Fell back</Badge>}
      </span>
    </button>
  );
}

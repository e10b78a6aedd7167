import { useState, type ReactNode } from 'react';
import { api } from '@/components/live/api';
import { HoldButton, useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { useHasRole } from '@/components/live/use-role';
import { Pager } from '@/components/ui/pager';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { formatCount } from '@/lib/units';
import { AlarmActions } from './alarm-actions';
import { AlarmTable } from './alarm-table';
import type { AlarmSearch, Tab } from './search';

const PAGE_SIZE = 50;
const WORST_FIRST = 'Worst first. Each clears by itself when its cause has gone.';

const WORDS: Record<Tab, { title: string; hint: string; none: string; next: string }> = {
  active: {
    title: 'Active alarms',
    hint: WORST_FIRST,
    none: 'No active alarms',
    next: 'Congestion, a lost critical service, a silent cell or the brake would appear here.',
  },
  unacknowledged: {
    title: 'Unacknowledged alarms',
    hint: WORST_FIRST,
    none: 'Nothing is waiting',
    next: 'An acknowledged alarm comes back here if it gets worse.',
  },
  shelved: {
    title: 'Shelved alarms',
    hint: 'Each comes back when its time runs out.',
    none: 'Nothing is shelved',
    next: 'Shelve an alarm that you know about, to keep it out of the way for a time.',
  },
  cleared: {
    title: 'Cleared alarms',
    hint: 'Latest first, each at its worst severity.',
    none: 'No cleared alarms',
    next: 'They stay here until their history expires.',
  },
};

export function AlarmList({ search: { filter, values, isFiltered, change } }: { search: AlarmSearch }): ReactNode {
  const hold = useHold();
  const mayAct = useHasRole('operator') && values.show !== 'cleared';
  const [chosen, setChosen] = useState<ReadonlySet<number>>(new Set());
  const page = Math.max(0, values.page);
  const offset = page * PAGE_SIZE;
  const query = useLiveQuery(api.alarms.list.queryOptions({ ...filter, offset, limit: PAGE_SIZE }), {
    on: 'alarms',
    held: hold.held,
  });
  const selected = query.data?.items.filter(({ id }) => chosen.has(id)) ?? [];
  const words = WORDS[values.show];
  return (
    <Panel
      title={words.title}
      hint={selected.length > 0 ? `${formatCount(selected.length)} selected` : words.hint}
      actions={
        <>
          <AlarmActions alarms={selected} size="sm" onDone={() => setChosen(new Set())} />
          <HoldButton hold={hold} what="the list" />
        </>
      }
    >
      <div {...hold.area}>
        <QueryView query={query} placeholderClass="h-96">
          {({ items, total }) => (
            <>
              {items.length > 0 ? (
                <AlarmTable alarms={items} selection={mayAct ? { chosen, onChange: setChosen } : undefined} />
              ) : isFiltered || total > 0 ? (
                <EmptyState title="No alarm here">Try {total > 0 ? 'an earlier page' : 'fewer filters'}.</EmptyState>
              ) : (
                <EmptyState title={words.none}>{words.next}</EmptyState>
              )}
              {(total > PAGE_SIZE || page > 0) && (
                <Pager
                  summary={
                    items.length > 0 &&
                    `${formatCount(offset + 1)} to ${formatCount(offset + items.length)} of ${formatCount(total)}`
                  }
                  onPrevious={page > 0 ? () => change({ page: page - 1 }) : undefined}
                  onNext={offset + PAGE_SIZE < total ? () => change({ page: page + 1 }) : undefined}
                />
              )}
            </>
          )}
        </QueryView>
      </div>
    </Panel>
  );
}

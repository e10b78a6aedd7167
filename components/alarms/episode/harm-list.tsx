import { parseAsString, parseAsStringLiteral, useQueryStates } from 'nuqs';
import type { ReactNode } from 'react';
import { isCriticalLoss, outcomeInWords, OutcomeMark, type DecisionItem } from '@/components/decisions/outcome';
import { useOpenDecision } from '@/components/decisions/selection';
import { KIND_NAMES } from '@/components/domain/causes';
import { CriticalBadge } from '@/components/domain/qos';
import { api } from '@/components/live/api';
import { HoldButton, useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { Time } from '@/components/live/time';
import { useCursorPages } from '@/components/live/use-cursor-pages';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Pager } from '@/components/ui/pager';
import { Panel } from '@/components/ui/panel';
import { Segmented } from '@/components/ui/segmented';
import { formatCount } from '@/lib/units';
import type { ServiceCount } from '@/server/db/queries/episodes';
import type { AlarmItem } from '@/server/services/alarms/listing';
import { countOf, HARM_KINDS, kindsIn } from './harm';

const PAGE_SIZE = 15;
const SEARCH = { show: parseAsStringLiteral(['all', ...HARM_KINDS]).withDefault('all'), before: parseAsString };

interface HarmListProps {
  alarm: AlarmItem;
  counts: readonly ServiceCount[];
  restMs: number;
}

export function HarmList({ alarm: { id }, counts, restMs }: HarmListProps): ReactNode {
  const hold = useHold();
  const [{ show, before }, change] = useQueryStates(SEARCH);
  const kind = show === 'all' ? undefined : show;
  const query = useLiveQuery(
    api.alarms.decisions.queryOptions({ id, kind, order: 'newest', cursor: before ?? undefined, limit: PAGE_SIZE }),
    { on: 'decisions', restMs, held: hold.held || before !== null },
  );
  const pages = useCursorPages(before, query.data?.nextCursor, (cursor) => void change({ before: cursor }));
  const options = (['all', ...kindsIn(counts)] as const).map((value) => ({
    value,
    label: value === 'all' ? 'All' : KIND_NAMES[value],
  }));
  return (
    <Panel
      title="Each one"
      hint="Newest first. Open one to see why."
      actions={
        <>
          <HoldButton hold={hold} what="the list" />
          <Segmented
            label="Outcome"
            value={show}
            options={options}
            onChange={(next) => void change({ show: next, before: null })}
          />
        </>
      }
    >
      <QueryView query={query} placeholderClass="h-96">
        {({ items }) => (
          <ol {...hold.area}>
            {items.map((decision) => (
              <HarmItem key={decision.id} decision={decision} />
            ))}
          </ol>
        )}
      </QueryView>
      <Pager
        summary={`${formatCount(countOf(counts, kind))} in all`}
        previousLabel="Newer"
        nextLabel="Older"
        {...pages}
      />
    </Panel>
  );
}

function HarmItem({ decision }: { decision: DecisionItem }): ReactNode {
  const [, open] = useOpenDecision();
  const { id, at, subject, explanation } = decision;
  return (
    <li className="border-t">
      <button
        type="button"
        onClick={() => open(id)}
        className="hover:bg-raised/60 flex min-h-9 w-full flex-wrap items-center gap-x-3 px-4 py-1.5 text-left -outline-offset-2"
      >
        <span className="text-muted min-w-16">
          <Time at={at} />
        </span>
        <span className="flex w-64 items-center gap-2 font-medium">
          <OutcomeMark decision={decision} /> {outcomeInWords(decision)}
        </span>
        <span className="w-48 truncate">
          {isCriticalLoss(decision) && <CriticalBadge lost />} {subject.service}
        </span>
        <span className="text-muted w-14 tabular-nums">ARP {subject.arp.level}</span>
        <span className="text-faint min-w-0 flex-1 basis-0 truncate max-lg:hidden">{explanation}</span>
      </button>
    </li>
  );
}

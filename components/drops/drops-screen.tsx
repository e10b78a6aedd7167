'use client';

import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { LossPanel } from '@/components/charts/loss-panel';
import { causeName } from '@/components/domain/causes';
import { ArpFilter, CellFilter, FilterSelect } from '@/components/domain/filters';
import { RANGE_WORDS, RangePicker, restFor } from '@/components/domain/range';
import { api } from '@/components/live/api';
import { useHold } from '@/components/live/hold';
import { QueryView } from '@/components/live/query-view';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Button } from '@/components/ui/button';
import { Checkbox } from '@/components/ui/form';
import { Page } from '@/components/ui/page';
import { Segmented } from '@/components/ui/segmented';
import { formatCount } from '@/lib/units';
import type { LossTotals } from '@/server/services/history/statistics';
import { Breakdowns, type Breakdown } from './breakdowns';
import { DecisionTable } from './decision-table';
import { useDropSearch, type DropSearch } from './search';

const SHOW_OPTIONS = [
  { value: 'all', label: 'Lost' },
  { value: 'dropped', label: 'Dropped' },
  { value: 'refused', label: 'Refused' },
  { value: 'throttled', label: 'Throttled' },
  { value: 'observed', label: 'Only observed' },
] as const;

type Show = (typeof SHOW_OPTIONS)[number]['value'];

const CHART_TITLES: Partial<Record<Show, string>> = {
  throttled: 'Throttles',
  observed: 'What observing cells would have done',
};

export function DropsScreen(): ReactNode {
  const search = useDropSearch();
  const { filter } = search;
  const { show } = search.values;
  const hold = useHold();
  const query = useLiveQuery(api.history.breakdown.queryOptions(filter), {
    on: 'decisions',
    restMs: restFor(filter.range),
    held: hold.held,
  });
  const totals = query.data?.totals;
  return (
    <Page
      title="Dropped services"
      aside={totals && `${headline(show, totals)} in the ${RANGE_WORDS[filter.range]}`}
      actions={<RangePicker />}
    >
      <Filters search={search} by={query.data?.by} />
      <LossPanel title={CHART_TITLES[show]} filter={filter} chartClass="h-28 pb-2 2xl:h-40" />
      <div {...hold.area}>
        <QueryView query={query} placeholderClass="h-44 p-0">
          {({ by }) => <Breakdowns by={by} search={search} />}
        </QueryView>
      </div>
      <DecisionTable search={search} />
    </Page>
  );
}

function headline(show: Show, { drops, refusals, throttles, observed }: LossTotals): string {
  if (show === 'throttled') return `${formatCount(throttles)} throttled`;
  if (show === 'observed') return `${formatCount(observed)} observed and not carried out`;
  return `${formatCount(drops)} dropped and ${formatCount(refusals)} refused`;
}

function Filters({ search, by }: { search: DropSearch; by: Breakdown | undefined }): ReactNode {
  const { values, change, isFiltered } = search;
  const optionsOf = (
    dimension: 'cause' | 'service',
    name: (value: string) => string,
  ): { value: string; label: string }[] =>
    [...new Set([...(by?.[dimension] ?? []).map(({ value }) => value), values[dimension] ?? []].flat())]
      .map((value) => ({ value, label: name(value) }))
      .sort((a, b) => a.label.localeCompare(b.label));
  return (
    <div role="search" className="flex flex-wrap items-center gap-2">
      <Segmented label="Outcome" value={values.show} options={SHOW_OPTIONS} onChange={(show) => change({ show })} />
      <FilterSelect
        label="Cause"
        value={values.cause}
        options={optionsOf('cause', causeName)}
        onChange={(cause) => change({ cause })}
      />
      <FilterSelect
        label="Service"
        value={values.service}
        options={optionsOf('service', String)}
        onChange={(service) => change({ service })}
        className="w-36"
      />
      <ArpFilter value={values.arp} onChange={(arp) => change({ arp })} />
      <CellFilter value={values.cell} onChange={(cell) => change({ cell })} />
      <Checkbox
        label="Critical only"
        checked={values.critical}
        onChange={(event) => change({ critical: event.target.checked })}
        className="px-1"
      />
      {values.ue !== null && (
        <Button
          className="border-accent"
          aria-label="One subscriber: remove this filter"
          onClick={() => change({ ue: null })}
        >
          One subscriber <X />
        </Button>
      )}
      {isFiltered && (
        <Button variant="ghost" onClick={() => change(null)}>
          Clear filters
        </Button>
      )}
    </div>
  );
}

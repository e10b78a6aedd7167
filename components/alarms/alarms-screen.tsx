'use client';

import { Send } from 'lucide-react';
import type { ReactNode } from 'react';
import { CellFilter, FilterSelect } from '@/components/domain/filters';
import { routes } from '@/components/domain/routes';
import { useHasRole } from '@/components/live/use-role';
import { Button, ButtonLink } from '@/components/ui/button';
import { Page } from '@/components/ui/page';
import { Segmented } from '@/components/ui/segmented';
import { formatCount } from '@/lib/units';
import type { AlarmCounts } from '@/server/services/alarms/listing';
import { ALARM_TITLES, alarmKindSchema, SEVERITIES } from '@/server/services/schemas/alarms';
import { AlarmList } from './alarm-list';
import { TABS, useAlarmSearch, type AlarmSearch, type Tab } from './search';
import { MIN_SEVERITY_OPTIONS, severityFill } from './severity';
import { useAlarmCounts } from './use-alarm-counts';

const TAB_NAMES: Record<Tab, string> = {
  active: 'Active',
  unacknowledged: 'Unacknowledged',
  shelved: 'Shelved',
  cleared: 'Cleared',
};
const KIND_OPTIONS = alarmKindSchema.options.map((value) => ({ value, label: ALARM_TITLES[value] }));

export function AlarmsScreen(): ReactNode {
  const search = useAlarmSearch();
  const counts = useAlarmCounts();
  const administrator = useHasRole('administrator');
  return (
    <Page
      title="Alarms"
      aside={counts && <SeverityCounts counts={counts} />}
      actions={
        administrator && (
          <ButtonLink href={routes.settings('alarms')}>
            <Send /> Receivers
          </ButtonLink>
        )
      }
    >
      <Filters search={search} counts={counts} />
      {/* A selection belongs to the list that it was made in. */}
      <AlarmList key={JSON.stringify(search.filter)} search={search} />
    </Page>
  );
}

function SeverityCounts({ counts: { bySeverity } }: { counts: AlarmCounts }): ReactNode {
  return SEVERITIES.toReversed()
    .filter((severity) => bySeverity[severity] > 0)
    .map((severity) => (
      <span key={severity} className="mr-1.5 flex items-center gap-1.5 tabular-nums">
        <span aria-hidden className="size-2 rounded-xs" style={severityFill(severity)} />
        {formatCount(bySeverity[severity])} {severity}
      </span>
    ));
}

function Filters({ search, counts }: { search: AlarmSearch; counts: AlarmCounts | undefined }): ReactNode {
  const { values, change, isFiltered } = search;
  const tabs = TABS.map((value) => ({
    value,
    label: (
      <>
        {TAB_NAMES[value]}{' '}
        {counts && value !== 'cleared' && (
          <span className="font-normal tabular-nums">{formatCount(counts[value])}</span>
        )}
      </>
    ),
  }));
  return (
    <div role="search" className="flex flex-wrap items-center gap-2">
      <Segmented label="State" value={values.show} options={tabs} onChange={(show) => change({ show })} />
      <FilterSelect
        label="Severity"
        value={values.severity}
        options={MIN_SEVERITY_OPTIONS.slice(1)}
        onChange={(severity) => change({ severity })}
        className="w-36"
      />
      <FilterSelect
        label="Kind"
        value={values.kind}
        options={KIND_OPTIONS}
        onChange={(kind) => change({ kind })}
        className="w-46"
      />
      <CellFilter value={values.cell} onChange={(cell) => change({ cell })} />
      {isFiltered && (
        <Button variant="ghost" onClick={() => change({ severity: null, kind: null, cell: null })}>
          Clear filters
        </Button>
      )}
    </div>
  );
}

import type { ReactNode } from 'react';
import { Panel, PanelBody } from '@/components/ui/panel';
import { formatRate, listInWords, plural } from '@/lib/units';
import type { LevelRow } from '@/server/engine';
import type { Contender } from '@/server/services/schemas/lab';

function describeLevel(row: LevelRow): string {
  const { level, enterPct, exitPct, arpThreshold, qciPriorityThreshold, services, throttleKbps } = row;
  const types = listInWords(row.resourceTypes.map((type) => (type === 'GBR' ? 'GBR' : 'non-GBR')));
  const parts = [
    `${types} of ARP ${arpThreshold} or worse`,
    qciPriorityThreshold && `QCI priority ${qciPriorityThreshold} or worse`,
    services && `only ${listInWords(services)}`,
    throttleKbps && `slowing non-GBR to ${formatRate(throttleKbps)}`,
    row.barNew && 'barring newcomers',
    row.enterHoldSeconds && `starting after ${row.enterHoldSeconds} s`,
    row.exitHoldSeconds && `ending after ${row.exitHoldSeconds} s`,
  ];
  return `Level ${level}, from ${enterPct}% until under ${exitPct}%: ${parts.filter(Boolean).join(', ')}.`;
}

/** A side's policy as it was when the run was played. */
export function PolicySummary({ label, policy }: Contender): ReactNode {
  const state = (on: boolean): string => (on ? 'on' : 'off');
  return (
    <Panel title={label}>
      <PanelBody className="text-muted flex flex-col gap-1.5 text-xs wrap-anywhere">
        <p className="text-ink">
          Pre-emption {state(policy.preemption)}. Self pre-emption {state(policy.selfPreemption)}. Priority sharing{' '}
          {state(policy.prioritySharing)}. {plural(policy.qci.length, 'QCI')}.{' '}
          {plural(policy.maxBearersPerUe, 'bearer')} for a UE, {policy.maxUmBearersPerUe} of them UM.
          {policy.protectedApns.length > 0 && ` Protected APNs: ${listInWords(policy.protectedApns)}.`}
        </p>
        {policy.levels.map((row) => (
          <p key={row.level}>{describeLevel(row)}</p>
        ))}
        {policy.levels.length === 0 && <p>No congestion levels.</p>}
      </PanelBody>
    </Panel>
  );
}

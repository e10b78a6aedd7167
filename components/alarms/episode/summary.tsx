import type { ReactNode } from 'react';
import { KIND_NAMES } from '@/components/domain/causes';
import { CellLink, PolicyLink } from '@/components/domain/links';
import { routes } from '@/components/domain/routes';
import { Time } from '@/components/live/time';
import { Stat } from '@/components/ui/figures';
import { Link } from '@/components/ui/link';
import { Card } from '@/components/ui/panel';
import { formatCount, formatPct } from '@/lib/units';
import type { ServiceCount } from '@/server/db/queries/episodes';
import type { AlarmItem } from '@/server/services/alarms/listing';
import { AlarmDuration } from '../alarm-parts';
import { countOf, HARMS } from './harm';

export function AlarmSummary({ alarm }: { alarm: AlarmItem }): ReactNode {
  const { cell, raisedAt, clearedAt, acknowledged, shelved } = alarm;
  return (
    <Card className="flex flex-col gap-1.5 px-4 py-3">
      <p className="text-[0.9375rem] font-medium wrap-anywhere">{alarm.summary}</p>
      <dl className="flex flex-wrap gap-x-6 gap-y-1">
        {cell !== null && (
          <Item label="Cell">
            <CellLink cell={cell} />
          </Item>
        )}
        <Item label="Raised">
          <Time at={raisedAt} />
        </Item>
        {clearedAt !== null && (
          <Item label="Cleared">
            <Time at={clearedAt} />
          </Item>
        )}
        {acknowledged && <Item label="Acknowledged by">{acknowledged.by}</Item>}
        {shelved && (
          <Item label="Shelved until">
            <Time at={shelved.until} /> by {shelved.by}: {shelved.reason}
          </Item>
        )}
        <Particulars alarm={alarm} />
      </dl>
    </Card>
  );
}

function Particulars({ alarm: { kind, facts } }: { alarm: AlarmItem }): ReactNode {
  switch (kind) {
    case 'CONGESTION':
      return (
        facts.policy && (
          <Item label="Began under">
            <PolicyLink policy={facts.policy} pinned />
          </Item>
        )
      );
    case 'UNRELIEVED':
      return <LinkItem label="Part of" href={routes.alarm(facts.episode)} text={`episode ${facts.episode}`} />;
    case 'BRAKE':
      return <LinkItem label="The brake is in" href={routes.settings()} text="Settings" />;
    case 'CRITICAL_LOSS':
      return (
        <Item label="Latest loss">
          <Time at={facts.lastAt} />
        </Item>
      );
    case 'SILENT_CELL':
    case 'SILENT_FEED':
      return (
        facts.lastReportAt !== null && (
          <Item label="Last report">
            <Time at={facts.lastReportAt} />
          </Item>
        )
      );
  }
}

function Item({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div className="flex gap-1.5">
      <dt className="text-faint shrink-0">{label}</dt>
      <dd className="wrap-anywhere">{children}</dd>
    </div>
  );
}

function LinkItem({ label, href, text }: { label: string; href: string; text: string }): ReactNode {
  return (
    <Item label={label}>
      <Link href={href} className="link">
        {text}
      </Link>
    </Item>
  );
}

interface FiguresProps {
  alarm: AlarmItem;
  peakPct: number | null | undefined;
  counts: readonly ServiceCount[] | undefined;
}

export function AlarmFigures({ alarm, peakPct, counts }: FiguresProps): ReactNode {
  return (
    <div className="grid grid-cols-2 gap-3 md:auto-cols-fr md:grid-flow-col md:grid-cols-none">
      <Stat
        label="Duration"
        value={<AlarmDuration alarm={alarm} />}
        note={alarm.clearedAt === null ? 'and still open' : 'and then it cleared'}
      />
      {alarm.cell !== null && (
        <Stat
          label="Peak load"
          value={peakPct == null ? undefined : formatPct(peakPct)}
          note={alarm.kind === 'CONGESTION' && `level ${alarm.facts.peakLevel} at worst`}
        />
      )}
      {HARMS.map(({ done, spared }) => {
        const sparedCount = countOf(counts ?? [], spared);
        return (
          <Stat
            key={done}
            label={KIND_NAMES[done]}
            value={counts && formatCount(countOf(counts, done))}
            note={sparedCount > 0 && `${formatCount(sparedCount)} would have been`}
          />
        );
      })}
    </div>
  );
}

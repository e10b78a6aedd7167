import type { ReactNode } from 'react';
import { CellLink } from '@/components/domain/links';
import { routes } from '@/components/domain/routes';
import { Time } from '@/components/live/time';
import { cn } from '@/components/ui/cn';
import { Checkbox } from '@/components/ui/form';
import { Link } from '@/components/ui/link';
import { Row, Table, Td, Th } from '@/components/ui/table';
import type { AlarmItem } from '@/server/services/alarms/listing';
import { ALARM_TITLES } from '@/server/services/schemas/alarms';
import { AcknowledgeButton } from './alarm-actions';
import { AlarmDuration, AlarmSeverity, AlarmStatus, nameOf, needsAttention } from './alarm-parts';

interface Selection {
  readonly chosen: ReadonlySet<number>;
  readonly onChange: (chosen: ReadonlySet<number>) => void;
}

/** Without a selection it only shows. On a phone, the alarm's own column takes in the cell. */
export function AlarmTable({ alarms, selection }: { alarms: readonly AlarmItem[]; selection?: Selection }): ReactNode {
  return (
    <Table label="Alarms" className="table-fixed">
      <thead>
        <tr>
          {selection && (
            <Th className="w-10 max-sm:hidden">
              <Tick label="Select all" alarms={alarms} selection={selection} />
            </Th>
          )}
          <Th className="w-25 max-sm:pl-4">Severity</Th>
          <Th>Alarm</Th>
          <Th className="w-32 max-md:hidden 2xl:w-48">Cell</Th>
          <Th className="w-31 max-xl:hidden">Raised</Th>
          <Th numeric className="w-22 max-md:hidden">
            Duration
          </Th>
          <Th className="w-31 sm:w-48 sm:pl-6">State</Th>
        </tr>
      </thead>
      <tbody>
        {alarms.map((alarm) => (
          <AlarmRow key={alarm.id} alarm={alarm} selection={selection} />
        ))}
      </tbody>
    </Table>
  );
}

function AlarmRow({ alarm, selection }: { alarm: AlarmItem; selection?: Selection }): ReactNode {
  const { id, kind, cell, raisedAt, shelved } = alarm;
  const note = shelved ? `${shelved.by}: ${shelved.reason}` : alarm.summary;
  return (
    <Row className={cn(selection?.chosen.has(id) && 'bg-raised')}>
      {selection && (
        <Td className="max-sm:hidden">
          <Tick label={`Select ${nameOf(alarm)}`} alarms={[alarm]} selection={selection} />
        </Td>
      )}
      <Td className="max-sm:pl-4">
        <AlarmSeverity alarm={alarm} />
      </Td>
      <Td className="py-1.5">
        <Link
          href={routes.alarm(id)}
          className="group flex flex-col gap-x-3 rounded-xs 2xl:flex-row 2xl:items-baseline"
        >
          <span
            className={cn(
              'group-hover:text-accent shrink-0 whitespace-normal 2xl:w-40',
              needsAttention(alarm) ? 'font-semibold' : 'font-medium',
            )}
          >
            {ALARM_TITLES[kind]}
          </span>
          <span className="text-muted truncate text-xs md:hidden">{cell}</span>
          <span className="text-muted truncate text-xs max-sm:hidden 2xl:text-sm" title={note}>
            {note}
          </span>
        </Link>
      </Td>
      <Td className="truncate max-md:hidden">
        {cell === null ? <span className="text-muted">Whole network</span> : <CellLink cell={cell} />}
      </Td>
      <Td className="text-muted max-xl:hidden">
        <Time at={raisedAt} />
      </Td>
      <Td numeric className="max-md:hidden">
        <AlarmDuration alarm={alarm} />
      </Td>
      <Td className="overflow-hidden max-sm:text-xs sm:pl-6">
        {selection && needsAttention(alarm) ? <AcknowledgeButton alarm={alarm} /> : <AlarmStatus alarm={alarm} />}
      </Td>
    </Row>
  );
}

function Tick(props: { label: string; alarms: readonly AlarmItem[]; selection: Selection }): ReactNode {
  const { chosen, onChange } = props.selection;
  const ids = props.alarms.map(({ id }) => id);
  const checked = ids.every((id) => chosen.has(id));
  return (
    <Checkbox
      label={<span className="sr-only">{props.label}</span>}
      checked={checked}
      onChange={() => onChange(new Set(checked ? [...chosen].filter((id) => !ids.includes(id)) : [...chosen, ...ids]))}
      className="flex"
    />
  );
}

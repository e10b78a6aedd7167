import { Link2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { RateHeadings } from '@/components/domain/bearer-columns';
import { LevelBadge } from '@/components/domain/level';
import { CellLink, SubscriberLink } from '@/components/domain/links';
import { ThrottleMark } from '@/components/domain/mode';
import { Term } from '@/components/domain/term';
import type { Outputs } from '@/components/live/api';
import { Badge } from '@/components/ui/badge';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { formatRate } from '@/lib/units';

type Subscriber = Outputs['subscribers']['search']['items'][number];

export function SubscriberTable({ items }: { items: readonly Subscriber[] }): ReactNode {
  return (
    <Table label="UEs" className="min-w-240 table-fixed">
      <thead>
        <tr>
          <Th className="w-40">
            <Term name="IMSI" />
          </Th>
          <Th className="w-33">Cell</Th>
          <Th className="w-44">
            IP address and <Term name="APN" />
          </Th>
          <Th>
            <Term name="Bearer">Bearers</Term>, as <Term name="QCI" /> / <Term name="ARP" />
          </Th>
          <RateHeadings />
        </tr>
      </thead>
      <tbody>
        {items.map((subscriber) => (
          <SubscriberRow key={subscriber.ueRef} {...subscriber} />
        ))}
      </tbody>
    </Table>
  );
}

function SubscriberRow({ ueRef, ue, cell, level, sessions, bearers }: Subscriber): ReactNode {
  const total = (rate: 'dlKbps' | 'ulKbps'): string =>
    formatRate(bearers.reduce((sum, bearer) => sum + bearer[rate], 0));
  const ips = sessions.flatMap(({ ip }) => ip ?? []);
  const apns = sessions.flatMap(({ apn }) => apn ?? []).join(', ');
  return (
    <Row>
      <Td>
        <SubscriberLink ueRef={ueRef}>{ue}</SubscriberLink>
      </Td>
      <Td className="truncate">
        <CellLink cell={cell} /> {level > 0 && <LevelBadge level={level} short />}
      </Td>
      <Td className="text-faint truncate" title={`${ips.join(', ')} ${apns}`}>
        <span className="text-muted mr-1.5 tabular-nums empty:hidden">{ips[0]}</span>
        {apns}
      </Td>
      <Td>
        <span className="flex flex-wrap gap-1 py-1">
          {bearers.map(({ serial, name, service, qci, arp, sharingId, isDefault, capKbps }) => (
            <Badge
              key={serial}
              tone={sharingId !== undefined ? 'accent' : isDefault ? 'outline' : 'neutral'}
              title={`${name}: ${service}${isDefault ? ', default bearer' : ''}`}
              className="tabular-nums"
            >
              {sharingId !== undefined && <Link2 role="img" aria-label="sharing" />}
              <ThrottleMark capKbps={capKbps} />
              {!isDefault && <span className="max-w-28 truncate">{service}</span>}
              {qci}/{arp.level}
            </Badge>
          ))}
        </span>
      </Td>
      <Td numeric>{total('dlKbps')}</Td>
      <Td numeric>{total('ulKbps')}</Td>
    </Row>
  );
}

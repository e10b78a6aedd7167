import type { ReactNode } from 'react';
import { AccessBadge } from '@/components/domain/access';
import { CellLink, SubscriberLink } from '@/components/domain/links';
import { routes } from '@/components/domain/routes';
import { Meter } from '@/components/ui/figures';
import { Link } from '@/components/ui/link';
import { Card } from '@/components/ui/panel';
import { formatRate } from '@/lib/units';
import { isNonIp, type Plane } from '../plane';

export function SessionHeading({ plane }: { plane: Plane }): ReactNode {
  const { ue, ueRef, cell, access, apn, ip, connection } = plane;
  const siblings = connection?.dataSessions.filter(({ sessionRef }) => sessionRef !== plane.sessionRef) ?? [];
  return (
    <Card role="region" aria-label="Chosen session" className="flex flex-col gap-2 px-4 py-3">
      <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
        <h2 className="text-base font-semibold">
          <SubscriberLink ueRef={ueRef}>{ue}</SubscriberLink>
        </h2>
        <span className="text-muted wrap-anywhere">
          {[apn, isNonIp(plane) ? 'Non-IP' : ip].filter(Boolean).join(' · ')}
        </span>
        <span className="flex items-center gap-2 sm:ml-auto">
          <CellLink cell={cell} /> <AccessBadge access={access} />
        </span>
      </div>
      {connection ? (
        <dl className="grid grid-cols-6 gap-x-6 gap-y-2 *:col-span-2 md:flex">
          <Item label="Profile">{connection.profile}</Item>
          <Item label="Umbrella">{connection.umbrella.policy}</Item>
          <Item label="Gateway">{connection.gateway}</Item>
          <Usage label="Downlink used" used={connection.used.dlKbps} most={connection.umbrella.maxDlKbps} />
          <Usage label="Uplink used" used={connection.used.ulKbps} most={connection.umbrella.maxUlKbps} />
        </dl>
      ) : (
        <p className="text-faint text-xs">
          Filters alone sort its packets. Flow policy needs a data session, which the “connect” command opens.
        </p>
      )}
      {siblings.length > 0 && (
        <p className="text-faint flex flex-wrap gap-x-3 text-xs">
          Under the same umbrella:
          {siblings.map((sibling) => (
            <Link key={sibling.sessionRef} href={routes.flows({ session: sibling.sessionRef })} className="link">
              {sibling.ip ?? 'Non-IP'} to {sibling.gateway}
            </Link>
          ))}
        </p>
      )}
    </Card>
  );
}

function Item({ label, className, children }: { label: string; className?: string; children: ReactNode }): ReactNode {
  return (
    <div className={className}>
      <dt className="text-faint text-xs">{label}</dt>
      <dd className="wrap-anywhere">{children}</dd>
    </div>
  );
}

function Usage({ label, used, most }: { label: string; used: number; most: number }): ReactNode {
  return (
    <Item label={label} className="col-span-3! flex-1 tabular-nums">
      {formatRate(used)} <span className="text-faint">of {formatRate(most)}</span>
      <Meter pct={(100 * used) / most} className="mt-0.5 h-1" />
    </Item>
  );
}

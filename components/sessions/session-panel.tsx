import { CornerDownRight, Link2, Plus, Split, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { PreemptButton } from '@/components/controls/preempt-button';
import { RequestFlowDialog } from '@/components/demo/request-flow-dialog';
import { useControlsDemo } from '@/components/demo/use-demo-actions';
import { RateCells, RateHeadings } from '@/components/domain/bearer-columns';
import { Exposure } from '@/components/domain/exposure';
import { ArpValue } from '@/components/domain/qos';
import { routes } from '@/components/domain/routes';
import { Term } from '@/components/domain/term';
import type { Plane } from '@/components/flows/plane';
import { api, type Outputs } from '@/components/live/api';
import { Age } from '@/components/live/time';
import { useAction } from '@/components/live/use-action';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Badge } from '@/components/ui/badge';
import { Button, ButtonLink } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Panel } from '@/components/ui/panel';
import { Table, Td, Th, UnseenTh } from '@/components/ui/table';
import { formatRate } from '@/lib/units';
import type { Arp } from '@/server/engine';
import { sessionRefOf } from '@/server/services/schemas/flows';
import { PlaneRows } from './plane-rows';

export type Attachment = NonNullable<Outputs['subscribers']['get']['attachment']>;
type Session = Attachment['sessions'][number];
type Bearer = Session['bearers'][number];

interface SessionPanelProps {
  ueRef: string;
  session: Session;
  qciTable: Attachment['qciTable'];
}

export function SessionPanel({ ueRef, session, qciTable }: SessionPanelProps): ReactNode {
  const [requesting, setRequesting] = useState(false);
  const bearerSerial = session.bearers[0]?.serial ?? 0;
  const title = session.apn ? `Session on ${session.apn}` : 'Session';
  const hint = (
    <span className="wrap-anywhere">
      {[session.ip, session.id].filter(Boolean).join(' · ')} · up <Age since={session.since} />
    </span>
  );
  const sessionRef = sessionRefOf(ueRef, bearerSerial);
  const { data: plane } = useLiveQuery(api.flows.session.queryOptions({ sessionRef }), { on: 'flows', restMs: 1_500 });
  const actions = (
    <>
      <ButtonLink size="sm" href={routes.flows({ session: sessionRef })}>
        <Split /> Open in Flows
      </ButtonLink>
      {useControlsDemo() && !session.gateway && (
        <Button size="sm" onClick={() => setRequesting(true)}>
          <Plus /> Request a flow
        </Button>
      )}
    </>
  );
  return (
    <Panel title={title} hint={hint} actions={actions}>
      <Table label={`${title}: bearers and flows`} className="min-w-170 table-fixed">
        <thead>
          <tr>
            <Th>
              <Term name="Bearer" /> and its <Term name="Flow">flows</Term>
            </Th>
            <Th className="w-22">
              <Term name="ARP" /> asked
            </Th>
            <Th className="w-19">In effect</Th>
            <RateHeadings />
            <Th className="w-22 pl-4">At risk</Th>
            <UnseenTh className="w-9">Pre-empt</UnseenTh>
          </tr>
        </thead>
        {session.bearers.map((bearer) => (
          <BearerRows
            key={bearer.serial}
            bearer={bearer}
            plane={plane}
            askedArp={bearer.isDefault ? session.arp : undefined}
          />
        ))}
      </Table>
      {session.gateway && <GatewayNote {...session.gateway} />}
      {requesting && (
        <RequestFlowDialog
          ueRef={ueRef}
          bearerSerial={bearerSerial}
          qciTable={qciTable}
          onClose={() => setRequesting(false)}
        />
      )}
    </Panel>
  );
}

function GatewayNote({ host, locatedAt }: NonNullable<Session['gateway']>): ReactNode {
  return (
    <p className="text-faint border-t px-4 py-2 text-xs wrap-anywhere">
      Over Gx from {host}, which{' '}
      {locatedAt === null ? (
        'has never given its cell.'
      ) : (
        <>
          last gave its cell <Age since={locatedAt} /> ago.
        </>
      )}{' '}
      Demand marked ≈ is estimated from the cell’s load.
    </p>
  );
}

interface BearerRowsProps {
  bearer: Bearer;
  plane: Plane | undefined;
  askedArp: Arp | undefined;
}

function BearerRows({ bearer, plane, askedArp }: BearerRowsProps): ReactNode {
  const shares = bearer.sharingId !== undefined;
  return (
    <tbody aria-label={`Bearer ${bearer.id}`} className={cn('border-t', shares && 'bg-accent/4')}>
      <tr>
        <Td colSpan={askedArp ? 1 : 2} className="overflow-hidden">
          <span className="flex items-center gap-1.5">
            <span title={bearer.name} className="mr-0.5 font-semibold tabular-nums">
              Bearer {bearer.id}
            </span>
            <Badge tone="outline">
              QCI {bearer.qci}
              {bearer.gbr && ' · GBR'}
              {bearer.um && ' · UM'}
            </Badge>
            {bearer.isDefault && <Badge>Default</Badge>}
            {bearer.capKbps !== undefined && (
              <Badge tone="warning">
                <Term name="Throttled" />
              </Badge>
            )}
            {shares && (
              <Badge tone="accent">
                <Link2 aria-hidden /> <Term name="Sharing">Shares</Term> {bearer.sharingId}
              </Badge>
            )}
          </span>
        </Td>
        {askedArp && (
          <Td>
            <ArpValue arp={askedArp} />
          </Td>
        )}
        <Td className="font-semibold">
          <EffectiveArp asked={askedArp ?? bearer.arp} effective={bearer.arp} />
        </Td>
        <RateCells bearer={bearer} />
        <Td className="pl-4">
          <Exposure bearer={bearer} />
        </Td>
        <Td className="pl-0">
          <PreemptButton bearer={bearer} />
        </Td>
      </tr>
      {bearer.flows.map((flow) => (
        <FlowRow
          key={flow.id}
          flow={flow}
          effective={bearer.arp}
          policy={plane?.flows.find((each) => each.flow === flow.id)?.policy}
        />
      ))}
      {plane && <PlaneRows plane={plane} bearerId={bearer.id} />}
    </tbody>
  );
}

interface FlowRowProps {
  flow: Bearer['flows'][number];
  effective: Arp;
  policy: string | undefined;
}

function FlowRow({ flow, effective, policy }: FlowRowProps): ReactNode {
  const end = useAction(api.demo.endFlow.mutationOptions());
  const name = flow.service ?? flow.id;
  return (
    <tr className="text-muted [&>td]:h-7 [&>td]:pb-1">
      <Td>
        <span title={flow.id} className="flex items-center gap-1.5 pl-1">
          <CornerDownRight aria-hidden className="text-faint size-3 shrink-0" />
          <span className="text-ink truncate">{name}</span>
          {policy && <Badge>{policy === name ? 'Flow policy' : `Policy ${policy}`}</Badge>}
          <span className="text-faint text-xs">
            <Age since={flow.since} />
          </span>
        </span>
      </Td>
      <Td>
        <ArpValue arp={flow.arp} />
      </Td>
      <Td>
        <EffectiveArp asked={flow.arp} effective={effective} />
      </Td>
      <Td numeric>{formatRate(flow.dlKbps)}</Td>
      <Td numeric>{formatRate(flow.ulKbps)}</Td>
      <Td colSpan={2} className="pl-2">
        {useControlsDemo() && (
          <Button
            variant="ghost"
            size="sm"
            aria-label={`End ${name}`}
            className="h-6"
            onClick={() => end.mutate({ flow: flow.id })}
          >
            <X /> End
          </Button>
        )}
      </Td>
    </tr>
  );
}

function EffectiveArp({ asked, effective }: { asked: Arp; effective: Arp }): ReactNode {
  if (effective.level >= asked.level) return <ArpValue arp={effective} />;
  return (
    <span title={`Raised from ${asked.level} by priority sharing`} className="text-accent font-semibold">
      <span aria-hidden className="-ml-4 inline-block w-4">
        →
      </span>
      <span className="sr-only">raised to </span>
      <ArpValue arp={effective} />
    </span>
  );
}

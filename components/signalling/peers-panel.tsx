import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { Age } from '@/components/live/time';
import { useHasRole } from '@/components/live/use-role';
import { Badge } from '@/components/ui/badge';
import { ButtonLink } from '@/components/ui/button';
import { Panel } from '@/components/ui/panel';
import { EmptyState, Notice } from '@/components/ui/states';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { formatCount, plural } from '@/lib/units';
import type { Status } from './parts';

export function PeersPanel({ status: { peers, strangers } }: { status: Status }): ReactNode {
  return (
    <Panel title="Peers">
      {strangers.map((stranger) => (
        <TurnedAway key={stranger.address + stranger.reason} {...stranger} />
      ))}
      {peers.length === 0 ? (
        <EmptyState title="No peer is listed">Only peers that are listed in Settings may connect.</EmptyState>
      ) : (
        <Table label="Peers">
          <thead>
            <tr>
              <Th>Peer</Th>
              <Th>State</Th>
              <Th>Applications</Th>
              <Th numeric>In</Th>
              <Th numeric>Out</Th>
              <Th numeric>Unanswered</Th>
            </tr>
          </thead>
          <tbody>
            {peers.map((peer) => (
              <PeerRow key={peer.originHost} peer={peer} />
            ))}
          </tbody>
        </Table>
      )}
    </Panel>
  );
}

function PeerRow({ peer }: { peer: Status['peers'][number] }): ReactNode {
  const { originHost, product, dials, connected, lastProblem } = peer;
  return (
    <Row>
      <Td className="py-1">
        <div className="font-medium">{originHost}</div>
        <div className="text-faint max-w-64 truncate text-xs">
          {[product, dials ? `dialled at ${dials}` : 'connects to Headroom'].filter(Boolean).join(' · ')}
        </div>
      </Td>
      <Td className="py-1">
        <Badge tone={connected ? 'good' : 'danger'}>{connected ? 'Connected' : dials ? 'Dialling' : 'Awaited'}</Badge>
        <span className="text-faint ml-2 inline-block min-w-14 text-xs tabular-nums">
          for <Age since={peer.since} />
        </span>
        {lastProblem && (
          <div className="text-muted max-w-72 text-xs wrap-anywhere whitespace-normal">{lastProblem}</div>
        )}
      </Td>
      <Td className="text-muted max-w-40 truncate">{peer.applications.join(', ') || '–'}</Td>
      <Td numeric>{formatCount(peer.messagesIn)}</Td>
      <Td numeric>{formatCount(peer.messagesOut)}</Td>
      <Td numeric className={peer.timeouts > 0 ? 'text-warning' : 'text-faint'}>
        {formatCount(peer.timeouts)}
      </Td>
    </Row>
  );
}

function TurnedAway({ address, reason, originHost, count, lastAt }: Status['strangers'][number]): ReactNode {
  const mayList = useHasRole('administrator');
  const action = mayList && originHost && (
    <ButtonLink size="sm" href={`${routes.settings('diameter')}?peer=${encodeURIComponent(originHost)}`}>
      List this peer
    </ButtonLink>
  );
  return (
    <Notice tone="warning" className="mx-4 mb-2" action={action}>
      Turned away{address && ` from ${address}`}: {reason}{' '}
      <span className="text-muted">
        {plural(count, 'time')}, last <Age since={lastAt} /> ago.
        {originHost && !mayList && ' An administrator can list it in Settings.'}
      </span>
    </Notice>
  );
}

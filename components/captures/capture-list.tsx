import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { Time } from '@/components/live/time';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Link } from '@/components/ui/link';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { Row, Table, Td, Th, UnseenTh } from '@/components/ui/table';
import { formatCount } from '@/lib/units';
import type { CaptureList as Captures } from '@/server/services/captures/captures';
import { CaughtShare, JobStatus, RemoveButton } from './parts';

export function CaptureList(): ReactNode {
  const query = useLiveQuery(api.captures.list.queryOptions(), { on: 'captures', restMs: 300 });
  return (
    <Panel title="Results">
      <QueryView query={query}>
        {(captures) =>
          captures.underWay.length + captures.stored.length > 0 ? (
            <CaptureTable {...captures} />
          ) : (
            <EmptyState title="No capture has been read" className="pt-4">
              An operator can upload one here. <code className="text-xs whitespace-nowrap">headroom tft CAPTURE</code>{' '}
              does the same without a server.
            </EmptyState>
          )
        }
      </QueryView>
    </Panel>
  );
}

function CaptureTable({ underWay, stored }: Captures): ReactNode {
  return (
    <Table label="Results">
      <thead>
        <tr>
          <Th>Capture</Th>
          <Th numeric>Frames</Th>
          <Th numeric>UEs</Th>
          <Th numeric>Slots</Th>
          <Th numeric>Downlink caught</Th>
          <Th className="pl-6">From</Th>
          <Th>When</Th>
          <UnseenTh>Actions</UnseenTh>
        </tr>
      </thead>
      <tbody>
        {underWay.map(({ id, name, job }) => (
          <Row key={id}>
            <NameCell id={id} name={name} />
            <Td colSpan={7}>
              <JobStatus id={id} job={job} />
            </Td>
          </Row>
        ))}
        {stored.map(({ id, name, facts, totals, settings, author, createdAt }) => (
          <Row key={id}>
            <NameCell id={id} name={name} />
            <Td numeric>{formatCount(facts.frames)}</Td>
            <Td numeric>{formatCount(totals.ues)}</Td>
            <Td numeric>{settings.learning.slots}</Td>
            <Td numeric>
              <CaughtShare traffic={totals} />
            </Td>
            <Td className="text-muted max-w-52 truncate pl-6">{author}</Td>
            <Td className="text-muted">
              <Time at={createdAt} />
            </Td>
            <Td className="text-right">
              <RemoveButton id={id} name={name} />
            </Td>
          </Row>
        ))}
      </tbody>
    </Table>
  );
}

function NameCell({ id, name }: { id: string; name: string }): ReactNode {
  return (
    <Td className="max-w-64 truncate font-medium">
      <Link href={routes.capture(id)} title={name} className="link">
        {name}
      </Link>
    </Td>
  );
}

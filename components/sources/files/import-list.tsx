import { parseAsString, useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { Time } from '@/components/live/time';
import { useCursorPages } from '@/components/live/use-cursor-pages';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Link } from '@/components/ui/link';
import { Pager } from '@/components/ui/pager';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { Row, Table, Td, Th, UnseenTh } from '@/components/ui/table';
import { formatCount } from '@/lib/units';
import type { ImportView } from '@/server/services/measurements/imports';
import { importIdSchema } from '@/server/services/schemas/imports';
import { EndButton } from './import-actions';
import { describeOrigin, ImportStatus } from './import-status';
import { formatPeriod } from './reading-parts';

export function ImportList(): ReactNode {
  const [cursor, setCursor] = useQueryState('before', parseAsString);
  const before = importIdSchema.safeParse(Number(cursor)).data;
  const query = useLiveQuery(api.imports.list.queryOptions({ before }), { on: 'sources', restMs: 300 });
  const pages = useCursorPages(cursor, query.data?.next?.toString(), (next) => void setCursor(next));
  return (
    <Panel title="Imports">
      <QueryView query={query}>
        {({ items }) =>
          items.length === 0 ? (
            <EmptyState title="Nothing has been imported" className="pt-4">
              Files can also come by <code className="text-xs">headroom import FILE</code>, by REST, or from a folder
              named with <code className="text-xs whitespace-nowrap">--watch-dir</code>.
            </EmptyState>
          ) : (
            <Table label="Imports">
              <thead>
                <tr>
                  <Th>File</Th>
                  <Th>Status</Th>
                  <Th>Covers</Th>
                  <Th numeric>Cells</Th>
                  <Th numeric>Samples added</Th>
                  <Th className="pl-6">From</Th>
                  <Th>When</Th>
                  <UnseenTh>Actions</UnseenTh>
                </tr>
              </thead>
              <tbody>
                {items.map((item) => (
                  <ImportRow key={item.id} item={item} />
                ))}
              </tbody>
            </Table>
          )
        }
      </QueryView>
      {(pages.onNext ?? pages.onPrevious) && <Pager {...pages} previousLabel="Newer" nextLabel="Older" />}
    </Panel>
  );
}

function ImportRow({ item }: { item: ImportView }): ReactNode {
  const reading = item.state === 'done' ? item.reading : null;
  return (
    <Row>
      <Td className="max-w-64 truncate font-medium">
        <Link href={routes.source(item.id)} title={item.name} className="link">
          {item.name}
        </Link>
      </Td>
      <Td>
        <ImportStatus item={item} />
      </Td>
      {item.message ? (
        <Td colSpan={3} title={item.message} className="text-muted max-w-72 truncate first-letter:uppercase">
          {item.message}
        </Td>
      ) : (
        <>
          <Td className="text-muted">{reading && formatPeriod(reading, 'days')}</Td>
          <Td numeric>{reading && formatCount(reading.cells)}</Td>
          <Td numeric>{reading && formatCount(item.added)}</Td>
        </>
      )}
      <Td className="text-muted max-w-52 truncate pl-6">{describeOrigin(item)}</Td>
      <Td className="text-muted">
        <Time at={item.createdAt} />
      </Td>
      <Td className="text-right">
        <EndButton item={item} compact />
      </Td>
    </Row>
  );
}

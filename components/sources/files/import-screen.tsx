'use client';

import { FlaskConical, X } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { formatFullTime } from '@/components/live/time';
import { useLiveQuery } from '@/components/live/use-live-query';
import { Button, ButtonLink } from '@/components/ui/button';
import { Fact, Facts } from '@/components/ui/figures';
import { Page } from '@/components/ui/page';
import { Card, Panel } from '@/components/ui/panel';
import { EmptyState, Notice } from '@/components/ui/states';
import { plural } from '@/lib/units';
import type { ImportView } from '@/server/services/measurements/imports';
import {
  describeFormat,
  describeMapping,
  describeOutcome,
  isUnderWay,
  type Reading,
} from '@/server/services/schemas/imports';
import { EndButton } from './import-actions';
import { ImportCells } from './import-cells';
import { ImportChart } from './import-chart';
import { describeOrigin, ImportStatus } from './import-status';
import { Assumptions, ReadingStats, SkippedPanel } from './reading-parts';

export function ImportScreen({ id }: { id: number }): ReactNode {
  const router = useRouter();
  const query = useLiveQuery(api.imports.get.queryOptions({ id }), { on: 'sources', restMs: 200 });
  const item = query.data;
  const actions = item && (
    <>
      <EndButton item={item} onRemoved={() => router.push(routes.sources())} />
      {item.state === 'done' && item.added > 0 && (
        <>
          <ButtonLink href={routes.cells()}>Set up cells</ButtonLink>
          <ButtonLink variant="primary" href={routes.whatIf(undefined, { import: id })}>
            <FlaskConical /> What if
          </ButtonLink>
        </>
      )}
    </>
  );
  return (
    <Page title={item?.name ?? 'Import'} parent={{ href: routes.sources(), label: 'Files' }} actions={actions}>
      <QueryView query={query}>
        {(found) =>
          found.state === 'done' && found.reading ? (
            <Imported item={found} reading={found.reading} />
          ) : (
            <NotImported item={found} />
          )
        }
      </QueryView>
    </Page>
  );
}

function NotImported({ item }: { item: ImportView }): ReactNode {
  if (isUnderWay(item.state)) {
    return (
      <Card>
        <EmptyState
          title={item.state === 'waiting' ? 'Waiting for other files' : 'Importing the file'}
          action={<ImportStatus item={item} />}
          className="py-24"
        >
          You can leave this page. Nothing is stored until all of it is.
        </EmptyState>
      </Card>
    );
  }
  const again = (
    <ButtonLink size="sm" href={routes.sources()}>
      Choose a file
    </ButtonLink>
  );
  return (
    <Notice tone={item.message ? 'danger' : 'info'} action={again}>
      {item.message ?? 'The import was cancelled, and nothing was stored.'}
    </Notice>
  );
}

function Imported({ item, reading }: { item: ImportView; reading: Reading }): ReactNode {
  const [cell, setCell] = useQueryState('cell');
  const earlier = item.overlapsImport !== null && (
    <ButtonLink size="sm" href={routes.source(item.overlapsImport)}>
      Earlier import
    </ButtonLink>
  );
  const allCells = cell !== null && (
    <Button size="sm" onClick={() => void setCell(null)}>
      <X /> All cells
    </Button>
  );
  const overlaps = item.added > 0 && item.alreadyStored > 0;
  return (
    <>
      <Notice tone={item.differing > 0 ? 'warning' : 'info'} action={earlier}>
        {describeOutcome(item)}
        {item.newCells > 0 && ` ${plural(item.newCells, 'new cell')} started by observing.`}
        {item.added > 0 && ' “What if” shows what your policies would have done in this period.'}
      </Notice>
      <div className="grid items-start gap-3 lg:grid-cols-[minmax(0,1fr)_21rem] 2xl:grid-cols-[minmax(0,1fr)_26rem]">
        <div className="flex min-w-0 flex-col gap-3">
          <ReadingStats reading={reading} newCells={item.newCells} />
          <ImportChart
            item={item}
            cell={cell ?? undefined}
            title={cell ?? (overlaps ? 'Load that it added' : 'Load')}
            actions={allCells}
            className="h-52 pb-2 2xl:h-72"
          />
          <ImportCells id={item.id} charted={cell} onChart={(next) => void setCell(next)} />
        </div>
        <div className="flex min-w-0 flex-col gap-3">
          <Panel title="How it was read">
            <Facts className="px-4 pb-4">
              <Fact label="Format">{describeFormat(reading)}</Fact>
              {describeMapping(reading.mapping).map(([label, text]) => (
                <Fact key={label} label={label}>
                  {text}
                </Fact>
              ))}
              {reading.savedFrom && <Fact label="Mapping">Saved from {reading.savedFrom}</Fact>}
              <Fact label="From">{describeOrigin(item)}</Fact>
              <Fact label="Imported">{formatFullTime(item.createdAt)}</Fact>
              <Fact label="Kept until">{formatFullTime(item.expiresAt)}</Fact>
            </Facts>
          </Panel>
          <Assumptions notes={reading.notes} />
          <SkippedPanel skippedRows={reading.skippedRows} />
        </div>
      </div>
    </>
  );
}

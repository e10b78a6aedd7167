'use client';

import { usePrefetchQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { DecisionFeed } from '@/components/decisions/decision-feed';
import { RangePicker } from '@/components/domain/range';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useCells } from '@/components/live/use-cells';
import { Page } from '@/components/ui/page';
import { WallButton } from '@/components/wall/wall-button';
import { CellTiles } from './cell-tiles';
import { FirstSteps } from './first-steps';
import { Headlines } from './headlines';
import { LatestImport } from './latest-import';
import { NetworkCharts } from './network-charts';
import { WorstCells } from './worst-cells';

const NO_LOSSES = { title: 'Nothing has been dropped', hint: 'Drops and refusals appear here as they happen.' };

export function OverviewScreen(): ReactNode {
  // Asked for with the cells, so that its chart does not push them down later.
  usePrefetchQuery(api.imports.latest.queryOptions());
  const query = useCells({ restMs: 200 });
  return (
    <Page
      title="Overview"
      actions={
        <>
          <WallButton />
          <RangePicker />
        </>
      }
    >
      <QueryView query={query} placeholderClass="h-[80dvh] p-0">
        {(cells) =>
          cells.length === 0 ? (
            <FirstSteps cells={cells} />
          ) : (
            <>
              {cells.every((cell) => cell.load === null) && (
                <>
                  <FirstSteps cells={cells} />
                  <LatestImport />
                </>
              )}
              <Headlines cells={cells} />
              <div className="grid gap-3 xl:grid-cols-[minmax(0,1fr)_20rem] 2xl:grid-cols-[minmax(0,1fr)_25rem]">
                <div className="flex min-w-0 flex-col gap-3">
                  <CellTiles cells={cells} />
                  <NetworkCharts />
                </div>
                <div className="flex min-w-0 flex-col gap-3">
                  <WorstCells cells={cells} />
                  <DecisionFeed
                    title="Dropped services"
                    filter={{
                      kinds: cells.some((cell) => cell.observing)
                        ? ['DROP', 'REFUSAL', 'WOULD_DROP', 'WOULD_REFUSE']
                        : undefined,
                    }}
                    moreHref={routes.drops()}
                    empty={NO_LOSSES}
                    className="flex-1"
                  />
                </div>
              </div>
            </>
          )
        }
      </QueryView>
    </Page>
  );
}

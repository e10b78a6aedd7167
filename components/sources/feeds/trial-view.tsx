import type { ReactNode } from 'react';
import { Time } from '@/components/live/time';
import { Badge } from '@/components/ui/badge';
import { Notice } from '@/components/ui/states';
import { Row, Table, Td, Th } from '@/components/ui/table';
import { formatCount, formatPct, plural } from '@/lib/units';
import { formatMetric } from '@/server/engine/schemas/metrics';
import { QUANTITIES, QUANTITY_NAMES, type FeedTrial, type Quantity } from '@/server/services/schemas/feeds';

export function TrialView({ trial, isOutdated }: { trial: FeedTrial; isOutdated: boolean }): ReactNode {
  const { error, warnings, cells, newCells, sample } = trial;
  const columns = QUANTITIES.filter((quantity) => sample.some(({ values }) => values[quantity] !== undefined));
  return (
    <>
      <div className="flex flex-col gap-2 px-4 py-3">
        <div className="flex flex-wrap items-center gap-x-2.5">
          <h3 className="font-semibold">{error === null ? `Found ${plural(cells, 'cell')}` : 'It did not work'}</h3>
          <p className="text-faint text-xs">
            {newCells > 0 && `${formatCount(newCells)} new to Headroom. `}
            {cells > sample.length && `These are the ${sample.length} busiest.`}
          </p>
          {isOutdated && <Badge className="ml-auto">Edited since</Badge>}
        </div>
        {error !== null && <Notice tone="danger">{error}</Notice>}
        {warnings.map((warning) => (
          <Notice key={warning} tone="warning">
            {warning}
          </Notice>
        ))}
      </div>
      {sample.length > 0 && (
        <div className="flex min-h-0 flex-col max-lg:max-h-80">
          <Table label="Cells found">
            <thead>
              <tr>
                <Th>Cell</Th>
                {columns.map((quantity) => (
                  <Th key={quantity} numeric>
                    {QUANTITY_NAMES[quantity]}
                  </Th>
                ))}
                <Th numeric>Measured</Th>
              </tr>
            </thead>
            <tbody>
              {sample.map(({ cell, isNew, measuredAt, values }) => (
                <Row key={cell}>
                  <Td className="max-w-56 truncate font-medium">
                    {cell} {isNew && newCells < cells && <Badge tone="accent">New</Badge>}
                  </Td>
                  {columns.map((quantity) => (
                    <Td key={quantity} numeric>
                      {figure(quantity, values[quantity])}
                    </Td>
                  ))}
                  <Td numeric className="text-muted">
                    <Time at={Date.parse(measuredAt)} />
                  </Td>
                </Row>
              ))}
            </tbody>
          </Table>
        </div>
      )}
    </>
  );
}

function figure(quantity: Quantity, value: number | undefined): ReactNode {
  if (value === undefined) return <span className="text-faint">–</span>;
  return quantity === 'dlPct' || quantity === 'ulPct' ? formatPct(value) : formatMetric(quantity, value);
}

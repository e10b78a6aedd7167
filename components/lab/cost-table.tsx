import type { ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { Panel } from '@/components/ui/panel';
import { Row, Table, Td, Th } from '@/components/ui/table';
import type { StoredRun } from '@/server/services/lab/store';
import { HARMS, mapPair, type Harm } from '@/server/services/schemas/lab';

const HARM_NAMES: Record<Harm, string> = { slowed: 'Slowed', dropped: 'Dropped', barred: 'Barred', refused: 'No room' };

export function CostTable({ run: { inputs, outcome } }: { run: StoredRun }): ReactNode {
  const costs = mapPair(outcome.sides, ({ score }) => score.costs);
  const column = (index: number): string => cn('px-1.5', index === 0 && 'border-l');
  return (
    <Panel title="The cost, by service" className="break-inside-avoid">
      <Table label="The cost, by service">
        <thead>
          <tr>
            <Th rowSpan={2} className="pb-2 align-bottom">
              Service
            </Th>
            <Th rowSpan={2} numeric className="pb-2 align-bottom">
              Uses
            </Th>
            {mapPair(inputs.sides, ({ label }, side) => (
              <Th key={side} scope="colgroup" colSpan={HARMS.length} className="text-ink h-5 max-w-0 truncate border-l">
                {label}
              </Th>
            ))}
          </tr>
          <tr>
            {mapPair(costs, (_, side) =>
              HARMS.map((harm, index) => (
                <Th key={`${side}${harm}`} numeric className={cn(column(index), 'first:pl-1.5')}>
                  {HARM_NAMES[harm]}
                </Th>
              )),
            )}
          </tr>
        </thead>
        <tbody>
          {costs[0].map(({ service, asked }, row) => (
            <Row key={service} className="*:h-7.5">
              <Td>{service}</Td>
              <Td numeric>{asked}</Td>
              {mapPair(costs, (own, side) =>
                HARMS.map((harm, index) => (
                  <Td
                    key={`${side}${harm}`}
                    numeric
                    className={cn(column(index), own[row]?.[harm] ? 'font-semibold' : 'text-faint')}
                  >
                    {own[row]?.[harm]}
                  </Td>
                )),
              )}
            </Row>
          ))}
        </tbody>
      </Table>
      <p className="text-faint mt-auto border-t px-4 py-2.5 text-xs">
        Slowed: held to a lower rate. Dropped: cut off while in use. Barred: refused by a congestion level. No room:
        refused because the cell’s room for calls, or the device’s bearers, ran out. A use counts once in a column,
        however often it is tried again.
      </p>
    </Panel>
  );
}

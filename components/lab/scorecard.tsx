import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { Panel } from '@/components/ui/panel';
import { Th } from '@/components/ui/table';
import type { StoredRun } from '@/server/services/lab/store';
import { formatMinutes, mapPair, type Score } from '@/server/services/schemas/lab';

interface Measure {
  readonly name: string;
  readonly meaning: string;
  readonly value: (score: Score) => number;
  readonly outOf?: (score: Score) => number;
  readonly format?: (value: number) => string;
  readonly moreIsBetter?: true;
}

const MEASURES: readonly Measure[] = [
  {
    name: 'Critical calls served',
    meaning: 'Emergency calls and responders’ radio and video, let in at the first try and never dropped.',
    value: (score) => score.criticalServed,
    outOf: (score) => score.criticalCalls,
    moreIsBetter: true,
  },
  {
    name: 'Voice calls lost',
    meaning: 'Ordinary phone calls that were dropped or refused at least once.',
    value: (score) => score.voiceLost,
    outOf: (score) => score.voiceCalls,
  },
  {
    name: 'Subscribers affected',
    meaning: 'People who had something slowed, dropped or refused. Overload is counted apart.',
    value: (score) => score.subscribersAffected,
    outOf: (score) => score.subscribers,
  },
  {
    name: 'Minutes in overload',
    meaning: 'Time in which the cell had more traffic than its capacity.',
    value: (score) => score.overloadSeconds,
    format: formatMinutes,
  },
  {
    name: 'Subscribers in overload',
    meaning: 'People who were using the cell in that time. What it did to their service is not modelled.',
    value: (score) => score.subscribersInOverload,
    outOf: (score) => score.subscribers,
  },
];

export function Scorecard({ run: { inputs, outcome }, className }: { run: StoredRun; className?: string }): ReactNode {
  return (
    <Panel title="Scorecard" hint="For the whole run" className={cn('break-inside-avoid', className)}>
      <table aria-label="Scorecard" className="w-full flex-1 table-fixed">
        <thead>
          <tr>
            <Th className="w-1/2">Measure</Th>
            {mapPair(inputs.sides, ({ label }, side) => (
              <Th key={side} numeric className="wrap-anywhere">
                {label}
              </Th>
            ))}
          </tr>
        </thead>
        <tbody>
          {MEASURES.map(({ name, meaning, value, outOf, format = String, moreIsBetter }) => {
            const values = mapPair(outcome.sides, ({ score }) => value(score));
            const best = values[0] === values[1] ? undefined : (moreIsBetter ? Math.max : Math.min)(...values);
            return (
              <tr key={name} className="border-t">
                <th scope="row" className="py-2 pl-4 text-left font-medium">
                  {name} <span className="text-faint block text-xs font-normal">{meaning}</span>
                </th>
                {mapPair(outcome.sides, ({ score }, side) => (
                  <td key={side} className="px-2 text-right tabular-nums last:pr-4">
                    <b className={cn('text-xl font-semibold whitespace-nowrap', values[side] === best && 'text-good')}>
                      {values[side] === best && (
                        <Check role="img" aria-label="Better:" className="mr-1 mb-0.5 inline size-4" />
                      )}
                      {format(values[side])}
                    </b>
                    {outOf && (
                      <span className="text-faint text-xs whitespace-nowrap max-sm:block"> of {outOf(score)}</span>
                    )}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </Panel>
  );
}

import { Ban, Check, Minus, X, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { OriginBadge } from '@/components/filters/filter-table';
import { cn } from '@/components/ui/cn';
import type { Trial } from '@/server/filters/schemas/trial';
import { filterInWords, trialInWords } from '@/server/filters/schemas/words';
import type { TraceStep } from '@/server/flows/schemas/result';
import { CLASSIFIER_WORDS } from '@/server/flows/schemas/words';
import type { Trace } from '../plane';

const LOOKS: Record<TraceStep['outcome'], [Icon: LucideIcon, mark: string, text: string]> = {
  ABSENT: [Minus, 'bg-surface text-faint border', 'text-faint'],
  NO_MATCH: [X, 'bg-raised text-muted border-line-strong border', 'text-muted'],
  MATCH: [Check, 'bg-accent-solid text-white', 'font-medium'],
  REJECTED: [Ban, 'bg-danger text-surface', 'text-danger font-medium'],
};

export function TraceSteps({ trace: { steps } }: { trace: Trace }): ReactNode {
  return (
    <ol aria-label="Steps" className="px-4 pb-3">
      {steps.map(({ by, outcome, explanation, trials = [] }) => {
        const [Icon, mark, text] = LOOKS[outcome];
        return (
          <li
            key={by}
            className="group relative grid grid-cols-[1.25rem_minmax(0,1fr)] gap-x-3 pb-1.5 sm:grid-cols-[1.25rem_9rem_minmax(0,1fr)]"
          >
            <span
              aria-hidden
              className="bg-line absolute top-5 bottom-0 left-2.5 w-px -translate-x-1/2 group-last:hidden"
            />
            <span aria-hidden className={cn('grid size-5 place-items-center rounded-full', mark)}>
              <Icon className="size-3" strokeWidth={3} />
            </span>
            <span className={cn('font-medium', text)}>{CLASSIFIER_WORDS[by]}</span>
            <p className={cn('wrap-anywhere max-sm:col-start-2', text)}>{explanation}</p>
            {trials.length > 0 && <Trials trials={trials} />}
          </li>
        );
      })}
    </ol>
  );
}

function Trials({ trials }: { trials: readonly Trial[] }): ReactNode {
  return (
    <ol
      aria-label="Filters tried"
      className="col-start-2 -col-end-1 my-1.5 divide-y overflow-hidden rounded-md border text-xs"
    >
      {trials.map((trial) => {
        const { filter, failed } = trial;
        return (
          <li
            key={filter.precedence}
            className={cn(
              'grid grid-cols-[1.5rem_minmax(0,1fr)_auto] items-center gap-x-2 px-2.5 py-1 md:grid-cols-[1.5rem_minmax(0,1fr)_3.5rem_15rem]',
              failed ? 'text-muted' : 'bg-accent/8 font-medium',
            )}
          >
            <span className="tabular-nums">{filter.precedence}</span>
            <span className="wrap-anywhere">{filterInWords(filter.components, filter.direction)}</span>
            <span>
              <OriginBadge filter={filter} />
            </span>
            <span className="flex items-center gap-1.5 wrap-anywhere max-md:col-span-2 max-md:col-start-2">
              {failed ? (
                <X aria-hidden className="size-3 shrink-0" />
              ) : (
                <Check aria-hidden className="text-accent size-3 shrink-0" />
              )}
              {failed ? trialInWords(trial) : `Matches, and is on bearer ${filter.bearer}.`}
            </span>
          </li>
        );
      })}
    </ol>
  );
}

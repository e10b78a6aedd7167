import type { ReactNode } from 'react';
import { LevelBadge } from '@/components/domain/level';
import { cn } from '@/components/ui/cn';
import type { StoredRun } from '@/server/services/lab/store';
import { mapPair, STORY_CARDS, type Frame } from '@/server/services/schemas/lab';
import { CellPicture } from './cell-picture';
import { GAUGES, topOf, type Gauge } from './gauges';
import { RadioPicture } from './radio-picture';
import { SideKey } from './run-chart';

export function gaugeOf({ inputs }: StoredRun): Gauge | undefined {
  const { scarce } = STORY_CARDS[inputs.story];
  return scarce === 'bearers' ? undefined : GAUGES[scarce];
}

/** Both sides at one moment. They stay next to each other at any width, since captions say "left" and "right". */
export function Sides({ run, second }: { run: StoredRun; second: number }): ReactNode {
  const { inputs, outcome } = run;
  const gauge = gaugeOf(run);
  return (
    <div className="grid min-h-0 flex-1 grid-cols-2 grid-rows-[minmax(0,1fr)] gap-2 sm:gap-3">
      {mapPair(inputs.sides, ({ label, policy }, side) => {
        const frame = outcome.sides[side].frames[second / outcome.frameSeconds];
        if (!frame) return null;
        const overloaded = frame.loadPct > 100;
        return (
          <section
            key={side}
            aria-label={`${side === 0 ? 'Left' : 'Right'}: ${label}`}
            className={cn(
              'bg-surface flex min-w-0 flex-col gap-2 rounded-lg border p-2 sm:px-4 sm:py-3',
              overloaded && 'border-(--level-3)',
            )}
          >
            <div className="flex justify-between gap-x-3 max-sm:flex-col sm:items-center">
              <h2 className="flex min-w-0 items-center gap-2 font-semibold sm:text-base print:text-sm">
                {gauge && <SideKey side={side} />} <span className="truncate">{label}</span>
              </h2>
              {gauge && <Reading frame={frame} gauge={gauge} />}
              {frame.radio && (
                <span className="text-faint text-xs print:hidden">Priority is the ARP level: 1 is best</span>
              )}
            </div>
            {frame.radio && <RadioPicture radio={frame.radio} slots={policy.maxUmBearersPerUe} />}
            {gauge && (
              <CellPicture frame={frame} featured={outcome.featured} gauge={gauge} topPct={topOf(gauge, outcome)} />
            )}
          </section>
        );
      })}
    </div>
  );
}

function Reading({ frame, gauge }: { frame: Frame; gauge: Gauge }): ReactNode {
  const pct = gauge.read(frame);
  return (
    <p className="flex shrink-0 items-center gap-2">
      {frame.level > 0 && <LevelBadge level={frame.level} />}
      <span
        className={cn('text-xs max-sm:sr-only print:sr-only', pct > 100 ? 'text-danger font-semibold' : 'text-faint')}
      >
        {pct > 100 ? 'Overloaded' : gauge.name}
      </span>
      <b className={cn('text-2xl font-semibold tracking-tight tabular-nums', pct > 100 && 'text-danger')}>
        {Math.ceil(pct)}%
      </b>
    </p>
  );
}

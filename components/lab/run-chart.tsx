import type { ReactNode } from 'react';
import { mapPair, type RunOutcome } from '@/server/services/schemas/lab';
import { topOf, type Gauge } from './gauges';

const STROKES = [{ stroke: 'var(--ink-muted)', strokeDasharray: '5 3' }, { stroke: 'var(--series-2)' }] as const;

/** The line that stands for a side. */
export function SideKey({ side }: { side: 0 | 1 }): ReactNode {
  return (
    <svg aria-hidden viewBox="0 0 21 4" className="w-5 shrink-0 max-sm:w-3">
      <path d="M0 2h21" strokeWidth="3" {...STROKES[side]} />
    </svg>
  );
}

/** Both sides' gauge over the whole run. What comes after `second` is faint. */
export function RunChart({ outcome, gauge, second }: { outcome: RunOutcome; gauge: Gauge; second: number }): ReactNode {
  const { seconds, frameSeconds, sides } = outcome;
  const top = topOf(gauge, outcome);
  return (
    <div className="relative size-full">
      <svg
        role="img"
        aria-label={`${gauge.name} on both sides over time`}
        viewBox={`0 0 ${seconds} ${top}`}
        preserveAspectRatio="none"
        className="size-full fill-none **:[vector-effect:non-scaling-stroke]"
      >
        <rect width={seconds} height={top - 100} fill="var(--level-3)" opacity="0.08" />
        <path d={`M0 ${top - 100}H${seconds}`} stroke="var(--level-3)" opacity="0.5" />
        {mapPair(sides, ({ frames }, side) => {
          const points = frames.map((frame, index) => `${index * frameSeconds},${top - gauge.read(frame)}`);
          return (
            <g key={side} strokeWidth="0.125rem" strokeLinejoin="round" {...STROKES[side]}>
              <polyline points={points.join(' ')} opacity="0.25" />
              <polyline points={points.slice(0, second / frameSeconds + 1).join(' ')} />
            </g>
          );
        })}
      </svg>
      <span className="text-2xs text-faint absolute left-1.5" style={{ top: `${100 - 1e4 / top}%` }}>
        {gauge.limit}
      </span>
    </div>
  );
}

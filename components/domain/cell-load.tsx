import type { ReactNode } from 'react';
import { formatPct } from '@/lib/units';
import type { Direction, Load } from '@/server/engine';
import { DirectionArrow } from './qos';

/** A cell's load is that of its busier direction. */
export function busierSide({ dlPct, ulPct }: Pick<Load, 'dlPct' | 'ulPct'>): { pct: number; direction: Direction } {
  return ulPct > dlPct ? { pct: ulPct, direction: 'UL' } : { pct: dlPct, direction: 'DL' };
}

export function PeakLoad({ load }: { load: Load }): ReactNode {
  const { pct, direction } = busierSide(load);
  return (
    <span className="whitespace-nowrap tabular-nums">
      <DirectionArrow direction={direction} /> {formatPct(pct)}
    </span>
  );
}

import { ArrowDown, ArrowUp, Shield, Siren, Zap } from 'lucide-react';
import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { formatRate } from '@/lib/units';
import type { Arp, Direction, Rates } from '@/server/engine';

export const DIRECTION_NAMES: Record<Direction, string> = { DL: 'downlink', UL: 'uplink' };

export function DirectionArrow({ direction }: { direction: Direction }): ReactNode {
  const Arrow = direction === 'DL' ? ArrowDown : ArrowUp;
  return <Arrow role="img" aria-label={DIRECTION_NAMES[direction]} className="inline size-3 shrink-0 opacity-75" />;
}

/** The level, with a mark for each flag that is not the default. */
export function ArpValue({ arp }: { arp: Arp }): ReactNode {
  return (
    <span className="inline-flex items-center gap-1 tabular-nums">
      {arp.level}
      {arp.canPreempt && (
        <Zap role="img" aria-label="may pre-empt" className="text-muted size-3">
          <title>May pre-empt others</title>
        </Zap>
      )}
      {!arp.vulnerable && (
        <Shield role="img" aria-label="protected" className="text-muted size-3">
          <title>Protected: never pre-empted</title>
        </Shield>
      )}
    </span>
  );
}

export function arpInWords({ level, canPreempt, vulnerable }: Arp): string {
  return `${level}, ${canPreempt ? 'may' : 'may not'} pre-empt, ${vulnerable ? 'can be pre-empted' : 'protected'}`;
}

export function RatePair({ rates }: { rates: Rates }): ReactNode {
  return (
    <span className="inline-flex gap-3 whitespace-nowrap tabular-nums">
      <span>
        <DirectionArrow direction="DL" /> {formatRate(rates.dlKbps)}
      </span>
      <span>
        <DirectionArrow direction="UL" /> {formatRate(rates.ulKbps)}
      </span>
    </span>
  );
}

export function CriticalBadge({ lost }: { lost?: boolean }): ReactNode {
  return (
    <Badge tone={lost ? 'danger' : 'neutral'}>
      <Siren aria-hidden /> Critical
    </Badge>
  );
}

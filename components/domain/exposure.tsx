import type { ReactNode } from 'react';
import type { BearerSummary } from '@/server/services/network/bearer-summary';
import { LevelDot } from './level';

/** The first congestion level at which a bearer may be throttled or dropped. */
export function Exposure({
  bearer,
}: {
  bearer: Pick<BearerSummary, 'arp' | 'exposedAt' | 'onProtectedApn'>;
}): ReactNode {
  const [first] = bearer.exposedAt;
  if (first === undefined)
    return (
      <span className="text-faint">{bearer.arp.vulnerable && !bearer.onProtectedApn ? 'No level' : 'Protected'}</span>
    );
  return (
    <span className="inline-flex items-center gap-1.5" title={`Matches level ${bearer.exposedAt.join(', ')}`}>
      <LevelDot level={first} /> Level {first}
    </span>
  );
}

import { Eye, Gauge } from 'lucide-react';
import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { formatRate } from '@/lib/units';
import { Term } from './term';

export function ObservingBadge(): ReactNode {
  return (
    <Badge tone="outline">
      <Eye aria-hidden /> <Term name="Observing" />
    </Badge>
  );
}

/** For tight places, and inside links. */
export function ObservingMark(): ReactNode {
  return (
    <Eye role="img" aria-label="observing" className="inline size-3 shrink-0 opacity-80">
      <title>Only observing</title>
    </Eye>
  );
}

export function ThrottleMark({ capKbps }: { capKbps: number | undefined }): ReactNode {
  if (capKbps === undefined) return null;
  const label = `Throttled to ${formatRate(capKbps)}`;
  return (
    <Gauge role="img" aria-label={label} className="text-warning inline size-3 shrink-0">
      <title>{label}</title>
    </Gauge>
  );
}

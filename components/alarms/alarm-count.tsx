import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { formatCount } from '@/lib/units';
import { severityFill } from './severity';
import { useAlarmCounts } from './use-alarm-counts';

/** Beside "Alarms" in the navigation: those that wait for someone, in the colour of the worst. */
export function AlarmCount(): ReactNode {
  const counts = useAlarmCounts();
  if (!counts?.worstUnacknowledged) return null;
  return (
    <Badge
      style={severityFill(counts.worstUnacknowledged)}
      className="relative ml-auto min-w-5 justify-center font-semibold tabular-nums"
    >
      {formatCount(counts.unacknowledged)}
      <span className="sr-only"> unacknowledged, the worst {counts.worstUnacknowledged}</span>
    </Badge>
  );
}

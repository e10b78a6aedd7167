import { FlaskConical } from 'lucide-react';
import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';

/** The Lab is simulated even on a real network, where nothing else on the screen says so. */
export function SimulatedBadge({ seed }: { seed?: number }): ReactNode {
  return (
    <Badge tone="accent">
      <FlaskConical aria-hidden /> Simulated{seed !== undefined && `, seed ${seed}`}
    </Badge>
  );
}

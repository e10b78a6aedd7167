import type { ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { formatCount } from '@/lib/units';

/** A count, after what it would be under the active version where that differs. */
export function Compared({ before, after }: { before: number; after: number }): ReactNode {
  if (before === after) return <span className={cn(after === 0 && 'text-faint')}>{formatCount(after)}</span>;
  return (
    <span className="whitespace-nowrap">
      <span className="text-faint">{formatCount(before)} → </span>
      <strong className="text-accent font-semibold">{formatCount(after)}</strong>
    </span>
  );
}

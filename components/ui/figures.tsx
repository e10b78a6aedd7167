import type { ReactNode } from 'react';
import { cn } from './cn';
import { Link } from './link';
import { Card } from './panel';

interface StatProps {
  label: ReactNode;
  /** Undefined while it is unknown, which is not zero. */
  value: ReactNode;
  note?: ReactNode;
  href?: string;
  alarming?: boolean;
  className?: string;
}

export function Stat({ label, value, note, href, alarming, className }: StatProps): ReactNode {
  const figure = value ?? <span className="text-faint">–</span>;
  return (
    <Card className={cn('flex flex-col gap-0.5 px-4 py-3', alarming && 'border-danger/50', className)}>
      <div className="text-muted truncate text-xs font-medium">{label}</div>
      <div className={cn('text-2xl font-semibold tracking-tight tabular-nums', alarming && 'text-danger')}>
        {href ? (
          <Link href={href} className="hover:text-accent rounded-xs">
            {figure}
          </Link>
        ) : (
          figure
        )}
      </div>
      <div className="text-faint min-h-4 text-xs tabular-nums">{note}</div>
    </Card>
  );
}

/** A bar for a figure that is also given in text, so screen readers skip it. */
export function Meter({ pct, colour, className }: { pct: number; colour?: string; className?: string }): ReactNode {
  return (
    <div aria-hidden className={cn('bg-line h-1.5 overflow-hidden rounded-full', className)}>
      <div className="bg-faint h-full rounded-full" style={{ width: `${Math.min(100, pct)}%`, background: colour }} />
    </div>
  );
}

export function Facts({ className, children }: { className?: string; children: ReactNode }): ReactNode {
  return <dl className={cn('grid grid-cols-[auto_minmax(0,1fr)] gap-x-6 gap-y-2', className)}>{children}</dl>;
}

export function Fact({ label, children }: { label: ReactNode; children: ReactNode }): ReactNode {
  return (
    <>
      <dt className="text-faint">{label}</dt>
      <dd className="flex flex-wrap items-center gap-x-2 gap-y-1 wrap-anywhere">{children}</dd>
    </>
  );
}

import type { ReactNode } from 'react';
import { Meter } from './figures';

export function Progress({ label, share }: { label: string; share: number }): ReactNode {
  const pct = Math.floor(share * 100);
  return (
    <div
      role="progressbar"
      aria-label={label}
      aria-valuenow={pct}
      className="text-muted flex items-center gap-2 text-xs"
    >
      {label}
      <Meter pct={pct} colour="var(--accent-solid)" className="w-28" />
      <span className="w-8 tabular-nums">{pct}%</span>
    </div>
  );
}

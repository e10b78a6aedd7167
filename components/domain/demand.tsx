import type { ReactNode } from 'react';
import { formatRate } from '@/lib/units';

const ESTIMATE_NOTE = 'Estimated as a share of the cell’s load: its gateway states no demand.';

export function Demand({ kbps, estimated }: { kbps: number; estimated: boolean }): ReactNode {
  if (!estimated) return formatRate(kbps);
  return (
    <span title={ESTIMATE_NOTE}>
      <span aria-hidden>≈</span>
      <span className="sr-only">estimated </span>
      {formatRate(kbps)}
    </span>
  );
}

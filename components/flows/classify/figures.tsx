import type { ReactNode } from 'react';
import { api } from '@/components/live/api';
import { useLiveQuery } from '@/components/live/use-live-query';
import { cn } from '@/components/ui/cn';
import { Meter, Stat } from '@/components/ui/figures';
import { Card } from '@/components/ui/panel';
import { formatCount, formatPct, plural } from '@/lib/units';
import { waySchema, type Way } from '@/server/flows/schemas/facts';

const SHORT_WAYS: Record<Way, string> = {
  SESSION: 'With session',
  APPLICATION: 'Application',
  UE: 'UE request',
  MARKER: 'Marker',
  DETECTION: 'Detection',
  PRE_AUTHORISED: 'Pre-authorised',
};

export function FlowFigures(): ReactNode {
  const { data } = useLiveQuery(api.flows.summary.queryOptions(), { on: 'flows', restMs: 2_000 });
  const totals = data?.totals;
  const saved = totals?.messagesSaved;
  return (
    <div className="grid gap-3 xl:grid-cols-[6.4fr_4.2fr_2.3fr]">
      <Shares
        title="Flows started, by way"
        aside={data && `${formatCount(data.live.flows)} live now`}
        shares={waySchema.options.map((way) => [SHORT_WAYS[way], totals && (totals.byWay[way] ?? 0)])}
      />
      <Shares
        title="When the cell said no"
        shares={[
          ['Neighbour', totals && (totals.byFallback.NEIGHBOUR ?? 0)],
          ['Other access', totals && (totals.byFallback.OTHER_ACCESS ?? 0)],
          ['Best effort', totals && (totals.byFallback.BEST_EFFORT ?? 0)],
          ['Refused', totals?.refused],
        ]}
      />
      <Stat
        label="Saved by pre-authorising"
        value={totals && saved ? formatPct((100 * saved) / (saved + totals.messages)) : undefined}
        note={saved !== undefined && plural(saved, 'modelled message')}
      />
    </div>
  );
}

interface SharesProps {
  title: string;
  aside?: ReactNode;
  shares: [label: string, count: number | undefined][];
}

function Shares({ title, aside, shares }: SharesProps): ReactNode {
  const total = shares.reduce((sum, [, count = 0]) => sum + count, 0);
  return (
    <Card role="group" aria-label={title} className="px-4 py-3">
      <p className="text-muted flex justify-between text-xs font-medium">
        {title} <span className="text-faint font-normal tabular-nums">{aside}</span>
      </p>
      <ul className={cn('mt-1 gap-x-2.5 gap-y-2 sm:flex', shares.length > 4 ? 'grid grid-cols-3' : 'flex')}>
        {shares.map(([label, count]) => (
          <li key={label} className="flex-auto">
            <p className="text-lg leading-6 font-semibold tabular-nums">
              {count === undefined ? '–' : formatCount(count)}
            </p>
            <Meter pct={count ? (100 * count) / total : 0} className="my-0.5 h-1" />
            <p className="text-faint text-2xs whitespace-nowrap">{label}</p>
          </li>
        ))}
      </ul>
    </Card>
  );
}

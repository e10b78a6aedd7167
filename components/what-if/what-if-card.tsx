import { useQuery } from '@tanstack/react-query';
import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { levelColour } from '@/components/domain/level';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { Link } from '@/components/ui/link';
import { plural } from '@/lib/units';

/** A drawing, not data: a day's load, and above it the same day grown past a threshold. */
const DAY = [30, 22, 16, 14, 18, 30, 44, 52, 50, 54, 58, 55, 52, 57, 64, 68, 62, 48];
const GROWTH = 1.4;
const THRESHOLD = 80;

export function WhatIfCard(): ReactNode {
  const { data: holdings } = useQuery(api.lab.whatIf.holdings.queryOptions());
  const samples = holdings?.reduce((sum, holding) => sum + holding.samples, 0);
  return (
    <Link
      href={routes.whatIf()}
      className="bg-surface hover:border-accent flex items-center gap-x-6 rounded-lg border px-4 py-3 transition-colors"
    >
      <div aria-hidden className="flex h-16 w-44 shrink-0 items-end gap-0.5 max-sm:hidden">
        {DAY.map((pct, hour) => (
          <div
            key={hour}
            className="flex flex-1 items-end overflow-hidden rounded-t-xs"
            style={{ height: `${pct * GROWTH}%`, background: levelColour(pct * GROWTH >= THRESHOLD ? 2 : 0) }}
          >
            <div className="w-full bg-(--series-1)" style={{ height: `${100 / GROWTH}%` }} />
          </div>
        ))}
      </div>
      <div className="flex flex-1 flex-col gap-1">
        <h2 className="text-base font-semibold tracking-tight">What if, on your own load</h2>
        <p className="text-muted">
          Replay last week, or an imported file, under any policy and with growth. Which cells run out of headroom
          first?
        </p>
        <p className="text-faint flex min-h-4 items-center justify-between gap-3 text-xs">
          {samples === 0 && 'No load is stored yet. Import a file or connect a feed under Data sources.'}
          {samples ? `${plural(samples, 'sample')} stored` : null}
          <span className="text-accent ml-auto flex items-center gap-1 font-medium">
            Open <ArrowRight aria-hidden className="size-3" />
          </span>
        </p>
      </div>
    </Link>
  );
}

import type { ReactNode } from 'react';
import { causeName } from '@/components/domain/causes';
import { ARP_LEVELS } from '@/components/domain/filters';
import { Term } from '@/components/domain/term';
import type { Outputs } from '@/components/live/api';
import { Panel } from '@/components/ui/panel';
import { formatCount } from '@/lib/units';
import type { DropSearch } from './search';

const BARS_LISTED = 5;

export type Breakdown = Outputs['history']['breakdown']['by'];
type Counts = Breakdown['cause'];

/** Every bar is also a filter: a click narrows the screen to it, and another widens it again. */
export function Breakdowns({ by, search: { values, change } }: { by: Breakdown; search: DropSearch }): ReactNode {
  return (
    <div className="grid gap-3 sm:grid-cols-2 xl:grid-cols-4">
      <BarList
        title="By cause"
        counts={by.cause}
        name={causeName}
        chosen={values.cause}
        onChoose={(cause) => change({ cause })}
      />
      <BarList
        title="By service"
        counts={by.service}
        chosen={values.service}
        onChoose={(service) => change({ service })}
      />
      <ArpColumns counts={by.arp} chosen={values.arp} onChoose={(arp) => change({ arp })} />
      <BarList title="By cell" counts={by.cell} chosen={values.cell} onChoose={(cell) => change({ cell })} />
    </div>
  );
}

interface Choice<Value> {
  counts: Counts;
  chosen: Value | null;
  onChoose: (value: Value | null) => void;
}

function BarList({
  title,
  counts,
  name = String,
  chosen,
  onChoose,
}: Choice<string> & { title: string; name?: (value: string) => string }): ReactNode {
  const most = counts[0]?.count ?? 1;
  return (
    <Panel title={title} hint={counts.length > BARS_LISTED && `top ${BARS_LISTED}`}>
      <ul className="flex h-35 flex-col gap-0.5 px-3 pb-3">
        {counts.length === 0 && <li className="text-faint px-1">None</li>}
        {counts.slice(0, BARS_LISTED).map(({ value, count }) => (
          <li key={value}>
            <button
              type="button"
              aria-pressed={value === chosen}
              onClick={() => onChoose(value === chosen ? null : value)}
              className="hover:bg-raised relative flex h-6 w-full items-center justify-between gap-2 rounded px-1.5 text-xs"
            >
              <span
                className="bg-accent/14 absolute inset-y-0 left-0 rounded"
                style={{ width: `${(100 * count) / most}%` }}
              />
              <span className="relative truncate">{name(value)}</span>
              <span className="relative font-medium tabular-nums">{formatCount(count)}</span>
            </button>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

function ArpColumns({ counts, chosen, onChoose }: Choice<number>): ReactNode {
  const most = counts[0]?.count ?? 1;
  const title = (
    <>
      By <Term name="ARP" />
    </>
  );
  return (
    <Panel title={title} hint={counts[0] && `most at ${counts[0].value}: ${formatCount(most)}`}>
      <div className="flex h-35 gap-0.5 px-4 pb-2">
        {ARP_LEVELS.map((level) => {
          const count = counts.find(({ value }) => value === String(level))?.count ?? 0;
          const label = `ARP ${level}: ${formatCount(count)}`;
          return (
            <button
              key={level}
              type="button"
              title={label}
              aria-label={label}
              aria-pressed={level === chosen}
              disabled={count === 0}
              onClick={() => onChoose(level === chosen ? null : level)}
              className="enabled:hover:bg-raised flex min-w-0 flex-1 flex-col items-center rounded-xs"
            >
              <span className="border-line-strong flex w-full flex-1 items-end border-b">
                {count > 0 && (
                  <span
                    className="bg-accent/45 min-h-0.5 w-full rounded-t-xs"
                    style={{ height: `${(100 * count) / most}%` }}
                  />
                )}
              </span>
              <span className="text-faint text-[0.625rem] tracking-tighter tabular-nums">{level}</span>
            </button>
          );
        })}
      </div>
    </Panel>
  );
}

import type { ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import type { Filter } from '@/server/filters';
import { componentInWords, filterInWords } from '@/server/filters/schemas/words';

interface SlotsProps {
  label: string;
  count: number;
  colour: string;
  filters: readonly Filter[];
}

/** A bearer's slots. A filter stays in the one that its id names, and is drawn stronger once merged. */
export function Slots({ label, count, colour, filters }: SlotsProps): ReactNode {
  return (
    <ul aria-label={label} className="grid auto-cols-fr grid-flow-col gap-0.5 text-[11px] sm:gap-1">
      {Array.from({ length: count }, (_, id) => {
        const filter = filters.find((each) => each.id === id);
        if (!filter)
          return <li key={id} aria-hidden className="border-line-strong h-6 rounded-sm border border-dashed" />;
        const words = filterInWords(filter.components);
        return (
          <li
            key={id}
            title={words}
            className={cn(
              'flex h-6 min-w-0 items-center justify-center rounded-sm border whitespace-nowrap',
              filter.merged && 'border-2 font-semibold',
            )}
            style={{
              borderColor: colour,
              background: `color-mix(in srgb, ${colour} ${filter.merged ? 45 : 15}%, transparent)`,
            }}
          >
            <span aria-hidden className="tracking-tight max-xl:hidden">
              {reachOf(filter)}
            </span>
            <span className="sr-only">{words}</span>
          </li>
        );
      })}
    </ul>
  );
}

function reachOf({ merged, components }: Filter): string {
  if (!merged) return '1 flow';
  return components.remoteAddress === undefined
    ? `port ${componentInWords(components, 'remotePort') ?? componentInWords(components, 'localPort') ?? 'any'}`
    : '1 server';
}

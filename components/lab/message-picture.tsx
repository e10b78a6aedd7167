import type { ReactNode } from 'react';
import { formatCount } from '@/lib/units';
import { messagesIn, type Tally } from '@/server/services/schemas/aggregation';
import { SideCard } from './side-by-side';

/** Of the field of dots: its width over its height. */
const SHAPE = 2.1;
const KINDS = [
  { kind: 'first', words: 'first reports', colour: 'var(--ink-muted)' },
  { kind: 'single', words: 'sent alone', colour: 'var(--series-2)' },
  { kind: 'aggregated', words: 'aggregated', colour: 'var(--series-1)' },
] as const;

interface MessagePictureProps {
  label: string;
  tally: Tally;
  /** The most messages that either side will reach, so that both are drawn to one scale. */
  room: number;
}

/** One dot for each message sent so far, piled up by kind. */
export function MessagePicture({ label, tally, room }: MessagePictureProps): ReactNode {
  const columns = Math.max(1, Math.ceil(Math.sqrt(room * SHAPE)));
  const rows = Math.ceil(room / columns);
  const dots = (from: number, count: number): string =>
    Array.from({ length: count }, (_, index) => from + index)
      .map((place) => `M${place % columns} ${rows - 1 - Math.floor(place / columns)}h0`)
      .join('');
  const starts = { first: 0, single: tally.first, aggregated: tally.first + tally.single };
  return (
    <SideCard
      label={label}
      figure={formatCount(messagesIn(tally))}
      counts={`messages for ${formatCount(tally.reports)} reports`}
    >
      <svg aria-hidden viewBox={`-1 -1 ${columns + 1} ${rows + 1}`} className="bg-raised/60 rounded-md">
        {KINDS.map(({ kind, colour }) => (
          <path
            key={kind}
            d={dots(starts[kind], tally[kind])}
            stroke={colour}
            strokeWidth="0.7"
            strokeLinecap="round"
          />
        ))}
      </svg>
      <ul className="flex flex-wrap gap-x-5">
        {KINDS.map(({ kind, words, colour }) => (
          <li key={kind} className="text-muted flex items-center gap-1.5 whitespace-nowrap">
            <span aria-hidden className="size-2 rounded-full" style={{ background: colour }} />
            <b className="text-ink font-semibold tabular-nums">{formatCount(tally[kind])}</b> {words}
          </li>
        ))}
      </ul>
    </SideCard>
  );
}

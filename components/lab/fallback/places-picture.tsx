import { Ban, CircleDashed, RadioTower, Users, Wifi, type LucideIcon } from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { SECOND_MS } from '@/lib/time';
import { FALLBACK_CARD, scoreOf, type FallbackStory } from '@/server/services/schemas/fallback-story';
import { SideCard } from '../side-by-side';
import { rowsOf, seatAll, SEATS_IN_A_LINE, type Place, type Row } from './seating';

const PLACES: Record<Place, { name: string; note: string; Icon: LucideIcon; paint: string }> = {
  waiting: { name: 'About to call', note: '', Icon: Users, paint: 'bg-(--series-4)' },
  station: { name: 'Station’s cell', note: '5G, guaranteed', Icon: RadioTower, paint: 'bg-good' },
  neighbour: { name: 'Neighbour', note: '5G, guaranteed', Icon: RadioTower, paint: 'bg-good' },
  wifi: { name: 'Wi-Fi', note: 'guaranteed', Icon: Wifi, paint: 'bg-good' },
  bestEffort: { name: 'Best effort', note: 'connected, with no promise', Icon: CircleDashed, paint: 'bg-warning' },
  refused: { name: 'Turned away', note: 'no call', Icon: Ban, paint: 'bg-danger' },
};
const SEAT = 'absolute size-(--dot) -translate-1/2';
const SHAPES = { traveller: 'rounded-full', local: 'rounded-[15%]' };

/** The middle of a seat, below the headings and lines of the rows above. */
function positionOf(rows: readonly Row[], place: Place, seat: number): CSSProperties {
  const index = rows.findIndex((row) => row.place === place);
  const line = (rows[index]?.linesAbove ?? 0) + Math.floor(seat / SEATS_IN_A_LINE);
  return {
    left: `${(100 * ((seat % SEATS_IN_A_LINE) + 0.5)) / SEATS_IN_A_LINE}%`,
    top: `calc(${index + 1} * var(--heading) + ${line + 0.5} * var(--seat-line))`,
  };
}

interface PlacesPictureProps {
  story: FallbackStory;
  side: 0 | 1;
  second: number;
}

/** Each dot is a caller, who travels from the queue to wherever the call ends up. */
export function PlacesPicture({ story, side, second }: PlacesPictureProps): ReactNode {
  const rows = rowsOf(story);
  const people = seatAll(story.sides[side], second * SECOND_MS);
  const made = people.filter(({ place }) => place !== 'waiting').map(({ call }) => call);
  return (
    <SideCard
      label={FALLBACK_CARD.labels[side]}
      figure={String(made.length - scoreOf(made).refused)}
      counts={`of ${made.length} calls connected`}
    >
      <div className="relative [--dot:0.4rem] [--heading:1.75rem] [--seat-line:0.7rem] sm:[--dot:0.7rem] sm:[--seat-line:1.1rem] xl:[--dot:0.95rem] xl:[--seat-line:1.35rem]">
        <ul>
          {rows.map((row) => (
            <PlaceRow key={row.place} row={row} count={people.filter(({ place }) => place === row.place).length} />
          ))}
        </ul>
        <div aria-hidden>
          {rows.flatMap(({ place, room = 0 }) =>
            Array.from({ length: room }, (_, seat) => (
              <span
                key={`${place} ${seat}`}
                className={cn(SEAT, 'border-faint/60 rounded-full border')}
                style={positionOf(rows, place, seat)}
              />
            )),
          )}
          {people.map(({ call, place, seat }, index) => (
            <span
              key={index}
              className={cn(
                SEAT,
                SHAPES[call.from === 'station' ? 'traveller' : 'local'],
                PLACES[place].paint,
                'duration-700 ease-in-out motion-safe:transition-[top,left,background-color]',
              )}
              style={positionOf(rows, place, seat)}
            />
          ))}
        </div>
      </div>
      <p className="text-faint flex flex-wrap gap-x-4 text-xs">
        <Key shape={SHAPES.traveller}>At the station</Key>
        <Key shape={SHAPES.local}>The neighbour’s own</Key>
      </p>
    </SideCard>
  );
}

function PlaceRow({ row: { place, room, lines }, count }: { row: Row; count: number }): ReactNode {
  const { name, note, Icon } = PLACES[place];
  return (
    <li>
      <p className="flex h-(--heading) items-center gap-1.5 pt-1.5 text-xs font-medium whitespace-nowrap">
        <Icon aria-hidden className="text-muted size-3.5 shrink-0 max-sm:hidden" />
        {name} <span className="text-faint truncate font-normal max-md:hidden">{note}</span>{' '}
        <span className="text-faint ml-auto font-normal tabular-nums">
          <b className="text-ink font-semibold sm:text-sm">{count}</b>
          {room !== undefined && ` of ${room}`}
          {count === room && <span className="max-sm:hidden">, full</span>}
        </span>
      </p>
      <div
        className={cn('rounded-md', place !== 'waiting' && 'bg-raised/60')}
        style={{
          height: `calc(${lines} * var(--seat-line))`,
          width: `${100 * Math.min(1, (room ?? SEATS_IN_A_LINE) / SEATS_IN_A_LINE)}%`,
        }}
      />
    </li>
  );
}

function Key({ shape, children }: { shape: string; children: ReactNode }): ReactNode {
  return (
    <span className="flex items-center gap-1.5">
      <span aria-hidden className={cn('bg-muted size-2.5', shape)} /> {children}
    </span>
  );
}

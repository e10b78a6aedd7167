import type { Call, FallbackStory, Landing } from '@/server/services/schemas/fallback-story';

export type Place = Landing | 'waiting';

export const SEATS_IN_A_LINE = 20;
const PLACES: readonly Place[] = ['waiting', 'station', 'neighbour', 'wifi', 'bestEffort', 'refused'];

export interface Row {
  readonly place: Place;
  /** Only a cell has a limit. */
  readonly room: number | undefined;
  readonly lines: number;
  readonly linesAbove: number;
}

/** A row for each place, as tall as the fuller side will need, so that both sides line up and nothing shifts. */
export function rowsOf({ sides, room }: FallbackStory): Row[] {
  const limits: Partial<Record<Place, number>> = room;
  let linesAbove = 0;
  return PLACES.map((place) => {
    const most = sides.map((calls) => calls.filter(({ landing }) => place === 'waiting' || landing === place).length);
    const lines = Math.max(1, Math.ceil((limits[place] ?? Math.max(...most)) / SEATS_IN_A_LINE));
    const row = { place, room: limits[place], lines, linesAbove };
    linesAbove += lines;
    return row;
  });
}

export interface Seated {
  readonly call: Call;
  readonly place: Place;
  readonly seat: number;
}

/** The queue empties from its end, and each place fills from its start. */
export function seatAll(calls: readonly Call[], nowMs: number): Seated[] {
  return calls.map((call, index) =>
    call.ms > nowMs
      ? { call, place: 'waiting', seat: calls.length - 1 - index }
      : {
          call,
          place: call.landing,
          seat: calls.slice(0, index).filter((each) => each.landing === call.landing).length,
        },
  );
}

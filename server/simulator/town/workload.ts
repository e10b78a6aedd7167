import type { Cell, Rates } from '@/server/engine';
import { MINUTE, SECOND } from '../model/agenda';
import { drift, ease, fractionOf, hashOf } from '../model/random';
import { shareOf, type Demand, type Workload } from '../model/workload';
import { cellOf, MOBILE_CELLS, TOWN_CELLS } from './cells';

export const TOWN_RESPONDERS = 24;

/**
 * Demand at a gathering's height, in % of capacity. A cell stays at a level only while shedding falls short, which
 * takes a crowd on the better plans. Throttling relieves the crowds on the cheapest, again and again.
 */
const GATHERINGS = [
  { dlPct: 108, ulPct: 0, affluence: 0.7 },
  { dlPct: 100, ulPct: 0, affluence: -1 },
  { dlPct: 55, ulPct: 106, affluence: 0.5 },
  { dlPct: 106, ulPct: 0, affluence: -1 },
  { dlPct: 165, ulPct: 0, affluence: 1 },
  { dlPct: 112, ulPct: 0, affluence: -1 },
] as const;

/** Each kind of gathering moves to another cell this often. They take turns, so that several are always at their height. */
const GATHERING_MS = 42 * MINUTE;
const BUILD_UP = 0.2;
const BREAK_UP = 0.14;
/** Shares no factor with the number of venues, so that each gets its turn. */
const VENUE_STRIDE = 3;
/** How much busier the rest of a gathering's district gets. */
const SPILL_PCT = 6;

const PLANNED = new Map(TOWN_CELLS.map((cell) => [cell.id, cell]));
const LARGEST_ADDED = cellOf('', 'wide');

/** Demand is set by the town as built, so an operator who raises a cell's capacity does relieve it. */
function plannedCapacity(cell: Cell): Rates {
  return (
    PLANNED.get(cell.id) ?? {
      dlKbps: Math.min(cell.dlKbps, LARGEST_ADDED.dlKbps),
      ulKbps: Math.min(cell.ulKbps, LARGEST_ADDED.ulKbps),
    }
  );
}

/** An endless ordinary day: each cell's own level, slow swells by district, and gatherings that come and go. */
export function townWorkload(seed: number): Workload {
  // No two kinds of gathering share a cell.
  const venues = GATHERINGS.map((_, kind) => MOBILE_CELLS.filter((_, index) => index % GATHERINGS.length === kind));

  function demandOf(cell: Cell, at: number): Demand {
    const key = hashOf(seed, cell.id);
    const swell = drift(hashOf(seed, cell.area ?? ''), at / (25 * MINUTE));
    const ripple = drift(key, at / (5 * MINUTE));
    let dlPct = (24 + 26 * fractionOf(key, 'usual')) * (1 + 0.2 * swell + 0.12 * ripple);
    let ulPct = 0.62 * dlPct;
    let affluence = 0;

    GATHERINGS.forEach((height, kind) => {
      const turns = at / GATHERING_MS + kind / GATHERINGS.length;
      const cells = venues[kind] ?? [];
      const venue =
        cells[(Math.floor(fractionOf(seed, kind) * cells.length) + VENUE_STRIDE * Math.floor(turns)) % cells.length];
      if (!venue || venue.area !== cell.area) return;
      const progress = turns % 1;
      const strength = Math.min(ease(progress / BUILD_UP), ease((1 - progress) / BREAK_UP));
      if (venue.id !== cell.id) {
        dlPct += strength * SPILL_PCT;
        return;
      }
      const waves = 1 + 0.16 * ripple + 0.1 * drift(key + 1, at / (2 * MINUTE));
      dlPct += strength * Math.max(0, height.dlPct * waves - dlPct);
      ulPct += strength * Math.max(0, height.ulPct * waves - ulPct);
      affluence = strength * height.affluence;
    });
    return { ...shareOf(plannedCapacity(cell), dlPct, ulPct), affluence };
  }

  return { stepMs: 5 * SECOND, exact: false, demandOf };
}

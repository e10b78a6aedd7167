import { compareNaturally } from '@/lib/natural-order';
import type { Cell, Policy } from '@/server/engine';
import type { Random } from './random';
import type { Service } from './services';
import type { Activity, Subscriber } from './subscribers';

/** A cell as the simulator sees it. */
export interface Site {
  cell: Cell;
  policy: Policy;
  neighbours: readonly Site[];
  readonly people: Subscriber[];
  /** How many people its demand calls for. */
  wantedPeople: number;
  /** The sum of its people's activities, by service. */
  readonly wantedRates: Map<Service, { dlKbps: number; ulKbps: number }>;
  readonly random: Random;
}

export function countActivity(site: Site, { service, dlKbps, ulKbps }: Activity, sign: 1 | -1): void {
  const sum = site.wantedRates.get(service) ?? { dlKbps: 0, ulKbps: 0 };
  sum.dlKbps += sign * dlKbps;
  sum.ulKbps += sign * ulKbps;
  site.wantedRates.set(service, sum);
}

/** Cells of one area all border each other. Areas form a ring, and each cell borders one in the next area. */
export function linkNeighbours(sites: Iterable<Site>): void {
  const byArea = new Map<string, Site[]>();
  for (const site of [...sites].sort((a, b) => compareNaturally(a.cell.id, b.cell.id))) {
    const area = site.cell.area ?? '';
    const members = byArea.get(area) ?? [];
    members.push(site);
    byArea.set(area, members);
  }
  const areas = [...byArea.values()];
  for (const members of areas) {
    members.forEach((site, index) => {
      site.neighbours = nearby(members, index).filter((other) => other !== site);
    });
  }
  areas.forEach((members, areaIndex) => {
    const next = areas[(areaIndex + 1) % areas.length] ?? members;
    members.forEach((site, index) => {
      const across = next[index % next.length];
      if (next === members || !across || site.neighbours.includes(across)) return;
      site.neighbours = [...site.neighbours, across];
      across.neighbours = [...across.neighbours, site];
    });
  });
}

const REACH_IN_AREA = 5;

/** An area of thousands, as a file may give, is a line rather than a huddle. */
function nearby(members: readonly Site[], index: number): Site[] {
  return members.slice(Math.max(0, index - REACH_IN_AREA), index + REACH_IN_AREA + 1);
}

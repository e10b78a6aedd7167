import { createNetwork, SHIPPED_POLICIES, type Command } from '@/server/engine';
import { keyOf } from '@/server/diameter/np/reports';
import { Lookout, type Sighting } from '@/server/diameter/np/sightings';
import { npSettingsSchema } from '@/server/services/schemas/np';
import { runHeadless } from '../../headless';
import { MINUTE } from '../../model/agenda';
import { Simulation } from '../../simulation';
import { MOBILE_CELLS } from '../../town/cells';
import { TOWN_RESPONDERS, townWorkload } from '../../town/workload';

const WARM_UP_MS = 3 * MINUTE;
const TICK_MS = 10;
const SETTINGS = npSettingsSchema.parse({ reporting: true });

/** Something that a PCRF must be told. */
export interface News {
  /** Milliseconds since the story began. */
  readonly at: number;
  readonly key: string;
  /** Its PCRF is not known yet. */
  readonly isFirst: boolean;
}

/** Plays the town on an engine of its own, and notes each report that the RCAF's lookout finds due. */
export function gatherNews(seed: number, forMs: number): News[] {
  const network = createNetwork(SHIPPED_POLICIES, MOBILE_CELLS);
  const simulation = new Simulation(network, { seed, workload: townWorkload(seed), responders: TOWN_RESPONDERS });
  const lookout = new Lookout(() => SETTINGS);
  const told = new Map<string, Sighting>();
  const news: News[] = [];

  const sightingsAfter = (command: Command): Sighting[] => {
    if (command.op === 'report') return lookout.atCell(network, command.cell);
    if (command.op === 'attach') return [lookout.atNewcomer(network, command.session) ?? []].flat();
    const moved = command.op === 'handover' ? (network.ues.get(command.ue)?.sessions ?? []) : [];
    const ended =
      command.op === 'detach' ? [...told.values()].filter(({ session }) => session === command.session) : [];
    return [...moved.map(({ ue, apn = SETTINGS.defaultApn }) => ({ imsi: ue, apn })), ...ended].map((subscriber) =>
      lookout.atSubscriber(network, subscriber),
    );
  };
  const note = (sighting: Sighting): void => {
    const key = keyOf(sighting);
    const [before, { level, ecgi }] = [told.get(key)?.standing, sighting.standing];
    const isNews = level !== (before?.level ?? 0) || (level > 0 && ecgi !== before?.ecgi);
    if (isNews && network.now > WARM_UP_MS) news.push({ at: network.now - WARM_UP_MS, key, isFirst: !before });
    if (sighting.session === undefined) told.delete(key);
    else if (isNews) told.set(key, sighting);
  };
  const onResult = (command: Command): void => sightingsAfter(command).forEach(note);
  runHeadless(simulation, network, { forMs: WARM_UP_MS + forMs, tickMs: TICK_MS, onResult });
  return news;
}

import { createNetwork, SHIPPED_POLICIES, type Cell } from '@/server/engine';
import { applyCommand, SHIPPED_FLOW_RULES, UserPlane, type Fallback, type FlowReport } from '@/server/flows';
import { STORY_CELLS, type Call, type Landing, type StoryCell } from '@/server/services/schemas/fallback-story';
import { repeatableCrypto } from '@/server/crypto/flow-tokens';
import { SECOND } from '../../model/agenda';
import { Random } from '../../model/random';
import { imsiOf } from '../../model/subscribers';
import { cellOf, TOWN_WIFI } from '../../town/cells';

export const SECONDS = 120;
export const ROOM: Record<StoryCell, number> = { station: 20, neighbour: 16, wifi: 8 };

const POLICY = 'Video call';
const [TRAVELLERS, LOCALS] = [48, 12];
/** Of the travellers. */
const SHARE_WHO_HEAR = { neighbour: 0.4, wifi: 0.5 };
const CALLING_MS = [4 * SECOND, (SECONDS - 8) * SECOND] as const;

export interface Caller extends Pick<Call, 'ms' | 'from'> {
  readonly hears: StoryCell[];
}

/** Who calls when, and which other cells they hear. Nobody hangs up within the story. */
export function callersOf(seed: number): Caller[] {
  const random = new Random(seed, 'fallback');
  const caller = (from: StoryCell, hears: StoryCell[]): Caller => ({
    ms: Math.round(random.between(...CALLING_MS)),
    from,
    hears,
  });
  const heard = (): StoryCell[] => (['neighbour', 'wifi'] as const).filter((id) => random.chance(SHARE_WHO_HEAR[id]));
  return [
    ...Array.from({ length: TRAVELLERS }, () => caller('station', heard())),
    ...Array.from({ length: LOCALS }, () => caller('neighbour', [])),
  ].sort((a, b) => a.ms - b.ms);
}

/** One of the town's cells, with a GBR budget that holds a whole number of calls. */
function cellFor(id: StoryCell): Cell {
  const terms = SHIPPED_FLOW_RULES.policies.find(({ name }) => name === POLICY)?.parameters['5g'];
  if (!terms) throw new Error(`The shipped rules have no policy "${POLICY}"`);
  const cell = id === 'wifi' ? { ...TOWN_WIFI, id } : cellOf(id, 'nr');
  return { ...cell, gbrDlKbps: ROOM[id] * terms.dlKbps, gbrUlKbps: ROOM[id] * terms.ulKbps };
}

/** Puts the calls through a user plane and engine of their own, under one fallback list. */
export function tryFallback(callers: readonly Caller[], fallback: Fallback[]): Call[] {
  const rules = { ...SHIPPED_FLOW_RULES, settings: { ...SHIPPED_FLOW_RULES.settings, fallback } };
  const plane = new UserPlane(createNetwork(SHIPPED_POLICIES, STORY_CELLS.map(cellFor)), repeatableCrypto(), rules);
  return callers.map(({ ms, from, hears }, index) => {
    const [ue, session] = [imsiOf(index), `caller-${index}`];
    applyCommand(plane, { op: 'connect', session, ue, cell: from, dataNetwork: 'internet', hears }, ms);
    const wish = { session, flow: `call-${index}`, policy: POLICY, descriptors: [] };
    const { flow } = applyCommand(plane, { op: 'requestPolicy', by: 'APPLICATION', ...wish });
    return { ms, from, landing: landingOf(flow) };
  });
}

function landingOf(flow: FlowReport | undefined): Landing {
  if (flow?.state === 'BEST_EFFORT') return 'bestEffort';
  const cell = flow?.state === 'ADMITTED' ? flow.path.at(-1)?.cell : undefined;
  return STORY_CELLS.find((id) => id === cell) ?? 'refused';
}

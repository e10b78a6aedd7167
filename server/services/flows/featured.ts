import { sessionOf } from '@/server/engine';
import type { SessionPlane } from '@/server/flows';
import type { Context } from '../context';
import { fellBack, headingOf } from './search';

/** Enough to find a good one, in a network of any size. */
const SESSIONS_CONSIDERED = 5_000;

/** More of one thing soon shows nothing new, so variety counts. */
function interestOf(state: SessionPlane): number {
  const { templates, flows, learning, recent } = state;
  const traits = [
    fellBack(state),
    flows.some(({ tokens }) => tokens),
    templates.length > 0,
    templates.some(({ merged }) => merged),
    learning.length > 0,
    recent.length > 0,
  ];
  return 2 * traits.filter(Boolean).length + new Set(flows.map(({ way }) => way)).size;
}

/** The ref of the session with the most to show, for a screen to open on. */
export function featuredSession(context: Context): Promise<string | null> {
  return context.runtime.read((network, plane) => {
    let best: { id: string; interest: number } | undefined;
    let left = SESSIONS_CONSIDERED;
    for (const [id, state] of plane.sessions) {
      if (left-- === 0) break;
      const interest = interestOf(state);
      if (!best || interest > best.interest) best = { id, interest };
    }
    if (!best) return null;
    const ue = network.ueOfSession(best.id);
    return headingOf(context, ue, sessionOf(ue, best.id), plane.of(best.id)).sessionRef;
  });
}

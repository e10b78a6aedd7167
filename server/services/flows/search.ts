import { FirstFew } from '@/lib/first-few';
import { accessOf, sessionOf, type Access, type Session, type Ue } from '@/server/engine';
import { defaultBearerOf, type SessionPlane, type UserPlane } from '@/server/flows';
import { maskImsi, seesImsis } from '../accounts/privacy/imsi';
import type { Context } from '../context';
import { sessionRefOf, type PlaneSearch } from '../schemas/flows';

export interface SessionHeading {
  readonly sessionRef: string;
  readonly session: string;
  readonly ueRef: string;
  readonly ue: string;
  readonly cell: string;
  readonly access: Access;
  readonly apn: string | null;
  readonly ip: string | null;
  /** A data session, which flow policy applies to. One with no address is non-IP. */
  readonly connected: boolean;
}

export interface PlaneSummary extends SessionHeading {
  readonly filters: number;
  readonly learning: boolean;
  /** Of its live flows. */
  readonly policies: string[];
  readonly fellBack: boolean;
}

type State = Pick<SessionPlane, 'connection' | 'templates' | 'learning' | 'flows'>;
const UNUSED: State = { templates: [], learning: [], flows: [] };

interface Found {
  readonly ue: Pick<Ue, 'imsi' | 'cell'>;
  readonly session: Session;
  readonly state: State;
  readonly serial: number;
}

export function headingOf({ pseudonyms }: Context, ue: Found['ue'], session: Session, state: State): SessionHeading {
  const ueRef = pseudonyms.refOf(ue.imsi);
  return {
    sessionRef: sessionRefOf(ueRef, defaultBearerOf(session).serial),
    session: session.id,
    ueRef,
    ue: ue.imsi,
    cell: ue.cell.config.id,
    access: accessOf(ue.cell.config),
    apn: session.apn ?? null,
    ip: session.ip ?? null,
    connected: state.connection !== undefined,
  };
}

export const fellBack = ({ flows }: State): boolean => flows.some(({ path }) => path.length > 1);

/** Oldest first, which tells nothing of an IMSI and keeps a page still while sessions come. */
export function searchPlanes(
  context: Context,
  search: PlaneSearch,
): Promise<{ items: PlaneSummary[]; total: number; next: number | null }> {
  const { surveys, actor } = context;
  const { after = 0, limit } = search;
  const matches = sessionMatcher(search, seesImsis(actor));
  return surveys.share(['planes', seesImsis(actor), search], async () => {
    const first = new FirstFew<Found>(limit + 1, (a, b) => a.serial - b.serial);
    let total = 0;
    const consider = (ue: Ue, session: Session, plane: UserPlane): void => {
      const state = plane.sessions.get(session.id) ?? UNUSED;
      if (!matches(ue, session, state)) return;
      total += 1;
      const { serial } = defaultBearerOf(session);
      if (serial > after) first.offer({ ue: { imsi: ue.imsi, cell: ue.cell }, session, state, serial });
    };
    if (search.all) {
      await surveys.walkUes((ue, plane) => {
        for (const session of ue.sessions) consider(ue, session, plane);
      });
    } else {
      await surveys.walk(
        (_, plane) => plane.sessions.keys(),
        (id, network, plane) => {
          const ue = network.ueOfSession(id);
          consider(ue, sessionOf(ue, id), plane);
        },
      );
    }
    const found = first.inOrder;
    const items = found.slice(0, limit).map(({ ue, session, state }) => ({
      ...headingOf(context, ue, session, state),
      filters: state.templates.length,
      learning: state.learning.length > 0,
      policies: state.flows.map(({ policy }) => policy),
      fellBack: fellBack(state),
    }));
    return { items, total, next: found.length > limit ? (found[limit - 1]?.serial ?? null) : null };
  });
}

function sessionMatcher(search: PlaneSearch, inFull: boolean): (ue: Ue, session: Session, state: State) => boolean {
  const { way, learning } = search;
  const text = search.text?.toLowerCase() ?? '';
  const hasNoCase = text === text.toUpperCase();
  const holdsText = (word: string | undefined): boolean =>
    (hasNoCase ? word : word?.toLowerCase())?.includes(text) ?? false;
  return (ue, session, state) => {
    if (search.tokens && !state.flows.some(({ tokens }) => tokens)) return false;
    if (way && !state.flows.some((flow) => flow.way === way)) return false;
    if ((search.fellBack && !fellBack(state)) || (learning && state.learning.length === 0)) return false;
    return (
      !text ||
      (inFull ? ue.imsi : maskImsi(ue.imsi)).includes(text) ||
      holdsText(session.ip) ||
      holdsText(session.apn) ||
      holdsText(ue.cell.config.id) ||
      state.flows.some(({ policy }) => holdsText(policy))
    );
  };
}

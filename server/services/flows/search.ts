import { accessOf, Heap, sessionOf, type Access, type Session, type Ue } from '@/server/engine';
import { defaultBearerOf, type SessionPlane } from '@/server/flows';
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

export function headingOf({ pseudonyms }: Context, ue: Ue, session: Session, state: SessionPlane): SessionHeading {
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

export const fellBack = ({ flows }: SessionPlane): boolean => flows.some(({ path }) => path.length > 1);

/** Oldest first, which tells nothing of an IMSI and keeps a page still while sessions come. */
export function searchPlanes(
  context: Context,
  search: PlaneSearch,
): Promise<{ items: PlaneSummary[]; total: number; next: number | null }> {
  const { way, after = 0, limit } = search;
  const text = search.text?.toLowerCase();
  const shown = seesImsis(context.actor) ? (imsi: string) => imsi : maskImsi;
  return context.runtime.read((network, plane) => {
    const found = [];
    for (const id of (search.all ? network.ueBySession : plane.sessions).keys()) {
      const state = plane.of(id);
      if (way && !state.flows.some((flow) => flow.way === way)) continue;
      if ((search.fellBack && !fellBack(state)) || (search.learning && state.learning.length === 0)) continue;
      const ue = network.ueOfSession(id);
      const session = sessionOf(ue, id);
      const words = (): (string | undefined)[] => [
        ...[shown(ue.imsi), session.ip, session.apn, ue.cell.config.id],
        ...state.flows.map(({ policy }) => policy),
      ];
      if (text && !words().some((word) => word?.toLowerCase().includes(text))) continue;
      found.push({ ue, session, state, serial: defaultBearerOf(session).serial });
    }
    const rest = new Heap(
      found.filter(({ serial }) => serial > after),
      (a, b) => a.serial - b.serial,
    );
    const page = Array.from({ length: limit }, () => rest.pop() ?? []).flat();
    const items = page.map(({ ue, session, state }) => ({
      ...headingOf(context, ue, session, state),
      filters: state.templates.length,
      learning: state.learning.length > 0,
      policies: state.flows.map(({ policy }) => policy),
      fellBack: fellBack(state),
    }));
    return { items, total: found.length, next: rest.peek() ? (page.at(-1)?.serial ?? null) : null };
  });
}

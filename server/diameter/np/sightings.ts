import { networkName, sessionOf, sessionsIn, type CellState, type Network, type Session } from '@/server/engine';
import type { NpSettings } from '@/server/services/schemas/np';
import { CLEAR, type Standing } from './context';
import type { Subscriber } from './reports';

export interface Sighting extends Subscriber {
  /** Undefined where it has none any more. */
  readonly session: string | undefined;
  readonly standing: Standing;
}

function apnOf({ apn }: Pick<Session, 'apn'>, { defaultApn }: NpSettings): string {
  return networkName(apn ?? defaultApn);
}

export function sessionsOf(network: Network, { imsi, apn }: Subscriber, settings: NpSettings): Session[] {
  return network.ues.get(imsi)?.sessions.filter((session) => apnOf(session, settings) === apn) ?? [];
}

/** Reads the network as the RCAF sees it. */
export class Lookout {
  /** The congested cells, as they were when their UEs were last looked at. */
  private readonly congested = new Map<string, Standing>();

  constructor(private readonly settings: () => NpSettings) {}

  forget(): void {
    this.congested.clear();
  }

  /** Everybody in the cell, if it stands otherwise than it last did. */
  atCell(network: Network, id: string): Sighting[] {
    const cell = network.cells.get(id);
    const [before, standing] = [this.congested.get(id) ?? CLEAR, this.standingIn(network, cell)];
    if (standing.level > 0) this.congested.set(id, standing);
    else this.congested.delete(id);
    if (!cell || (standing.level === before.level && (standing.level === 0 || standing.ecgi === before.ecgi)))
      return [];
    return sessionsIn(cell).map((session) => this.sightingOf(session, standing));
  }

  /** Undefined unless it is in a congested cell. */
  atNewcomer(network: Network, id: string): Sighting | undefined {
    const ue = network.ueBySession.get(id);
    const standing = ue && this.congested.get(ue.cell.config.id);
    return standing && this.sightingOf(sessionOf(ue, id), standing);
  }

  atSubscriber(network: Network, { imsi, apn }: Subscriber): Sighting {
    const [session] = sessionsOf(network, { imsi, apn }, this.settings());
    const standing = this.standingIn(network, session && network.ues.get(imsi)?.cell);
    return { imsi, apn, session: session?.id, standing };
  }

  private sightingOf(session: Session, standing: Standing): Sighting {
    return { imsi: session.ue, apn: apnOf(session, this.settings()), session: session.id, standing };
  }

  /** With reporting off every cell counts as clear, so the PCRFs are told to stop acting. */
  private standingIn(network: Network, cell: CellState | undefined): Standing {
    const { reporting, reportObservingCells } = this.settings();
    if (!cell) return CLEAR;
    const isReported = reporting && (reportObservingCells || !network.isObserving(cell));
    return { level: isReported ? cell.congestion.level : 0, ecgi: cell.config.ecgi };
  }
}

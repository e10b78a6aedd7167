import {
  accessOf,
  sessionOf,
  slotsUsed,
  type Access,
  type Flow,
  type Network,
  type PolicyRef,
  type QciRow,
  type Session,
  type Ue,
} from '@/server/engine';
import type { Context } from '../context';
import { NotFoundError } from '../errors';
import { summariseBearer, type BearerSummary } from './bearer-summary';
import type { GatewaySession } from '../signalling/port';

export interface SessionDetail extends Omit<Session, 'bearers' | 'ue' | 'lastResortKbps'> {
  readonly gateway: GatewaySession | undefined;
  readonly bearers: (BearerSummary & { readonly flows: readonly Flow[] })[];
}

export interface Attachment {
  readonly cell: string;
  readonly access: Access;
  readonly level: number;
  readonly observing: boolean;
  readonly policyRef: PolicyRef;
  readonly qciTable: QciRow[];
  readonly slots: { readonly used: number; readonly limit: number };
  readonly umSlots: { readonly used: number; readonly limit: number };
  readonly sessions: SessionDetail[];
}

export interface Subscriber {
  readonly ueRef: string;
  readonly ue: string;
  /** Diameter is on, so there may be messages about it. */
  readonly signalling: boolean;
  /** Null for a UE with no session now. Its history may remain. */
  readonly attachment: Attachment | null;
}

export function requireImsi({ pseudonyms }: Context, ueRef: string): string {
  const imsi = pseudonyms.imsiOf(ueRef);
  if (imsi === undefined) throw new NotFoundError('That link names no subscriber of this network.');
  return imsi;
}

export function getSubscriber(context: Context, ueRef: string): Promise<Subscriber> {
  const imsi = requireImsi(context, ueRef);
  return context.runtime.read((network) => {
    const ue = network.ues.get(imsi);
    return {
      ueRef,
      ue: imsi,
      signalling: context.signalling.isOn,
      attachment: ue ? describeAttachment(context, network, ue) : null,
    };
  });
}

function describeAttachment(context: Context, network: Network, { cell, sessions }: Ue): Attachment {
  const { rulebook } = cell;
  const used = slotsUsed(sessions, rulebook);
  return {
    cell: cell.config.id,
    access: accessOf(cell.config),
    level: cell.congestion.level,
    observing: network.isObserving(cell),
    policyRef: rulebook.ref,
    qciTable: rulebook.policy.qci,
    slots: { used: used.bearers, limit: rulebook.policy.maxBearersPerUe },
    umSlots: { used: used.umBearers, limit: rulebook.policy.maxUmBearersPerUe },
    sessions: sessions.map(({ id, qci, arp, apn, ip, estimatedDemand, dlKbps, ulKbps, since, bearers }) => ({
      id,
      qci,
      arp,
      apn,
      ip,
      estimatedDemand,
      dlKbps,
      ulKbps,
      since,
      gateway: context.signalling.gatewayOf(id),
      bearers: bearers.map((bearer) => ({
        ...summariseBearer(bearer, sessionOf({ sessions }, id), rulebook),
        flows: bearer.flows,
      })),
    })),
  };
}

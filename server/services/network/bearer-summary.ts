import {
  bearerName,
  isCritical,
  serviceOf,
  type Arp,
  type Bearer,
  type Rates,
  type Rulebook,
  type Session,
} from '@/server/engine';

export interface BearerSummary extends Rates {
  readonly serial: number;
  readonly name: string;
  readonly id: number;
  readonly qci: number;
  readonly gbr: boolean;
  readonly um: boolean;
  readonly service: string;
  readonly arp: Arp;
  readonly isDefault: boolean;
  readonly sharingId: string | undefined;
  readonly critical: boolean;
  readonly since: number;
  readonly capKbps: number | undefined;
  /** Its rates are a share of the cell's load, since its gateway states none. */
  readonly estimated: boolean;
  /** Its session's APN is one that the policy never bars or sheds. */
  readonly onProtectedApn: boolean;
  /** The congestion levels whose rows it matches. */
  readonly exposedAt: number[];
}

export function summariseBearer(bearer: Bearer, session: Session, rulebook: Rulebook): BearerSummary {
  const { serial, id, qci, gbr, arp, isDefault, sharingId, dlKbps, ulKbps, since } = bearer;
  return {
    serial,
    name: bearerName(bearer),
    id,
    qci,
    gbr,
    um: rulebook.qciOf(bearer).rlcMode === 'UM',
    service: serviceOf(bearer, rulebook),
    arp,
    isDefault,
    sharingId,
    critical: isCritical(bearer),
    dlKbps,
    ulKbps,
    since,
    capKbps: bearer.capKbps,
    estimated: isDefault && Boolean(session.estimatedDemand),
    onProtectedApn: rulebook.protects(session),
    exposedAt: rulebook.policy.levels.filter((row) => rulebook.matches(bearer, session, row)).map((row) => row.level),
  };
}

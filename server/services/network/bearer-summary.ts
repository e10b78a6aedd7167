import { bearerName, isCritical, serviceOf, type Arp, type Bearer, type Rates, type Rulebook } from '@/server/engine';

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
  /** The congestion levels whose rows it matches. */
  readonly exposedAt: number[];
}

export function summariseBearer(bearer: Bearer, rulebook: Rulebook): BearerSummary {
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
    exposedAt: rulebook.policy.levels.filter((row) => rulebook.matches(bearer, row)).map((row) => row.level),
  };
}

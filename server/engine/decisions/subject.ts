import { isGbr, serviceName } from '../schemas/policy';
import type { Arp } from '../schemas/primitives';
import { bearerName, type Bearer, type Flow, type Session } from '../state/model';
import type { Rulebook } from '../state/rulebook';
import type { Subject } from './decision';

/** TS 23.203 table 6.1.7-A: push-to-talk, video, signalling and data for public safety. */
export const MISSION_CRITICAL_QCIS: readonly number[] = [65, 67, 69, 70];
export const WORST_CRITICAL_ARP_LEVEL = 3;

export function isCritical({ qci, arp }: { qci: number; arp: Arp }): boolean {
  return arp.level <= WORST_CRITICAL_ARP_LEVEL || MISSION_CRITICAL_QCIS.includes(qci);
}

/** What a person would call a bearer: the service of its best flow, else that of its QCI. */
export function serviceOf(bearer: Bearer, rulebook: Rulebook): string {
  let best: Flow | undefined;
  for (const flow of bearer.flows) {
    if (flow.service !== undefined && flow.arp.level < (best?.arp.level ?? Infinity)) best = flow;
  }
  return best?.service ?? serviceName(rulebook.qciOf(bearer));
}

export function bearerSubject(bearer: Bearer, rulebook: Rulebook): Subject {
  return {
    ue: bearer.ue,
    session: bearer.session,
    bearer: bearerName(bearer),
    bearerSerial: bearer.serial,
    wholeSession: bearer.isDefault,
    flows: bearer.flows.map((flow) => flow.id),
    qci: bearer.qci,
    gbr: bearer.gbr,
    service: serviceOf(bearer, rulebook),
    arp: bearer.arp,
    dlKbps: bearer.dlKbps,
    ulKbps: bearer.ulKbps,
    critical: isCritical(bearer),
  };
}

/** A flow as it was asked for or, without one, the session itself. `carrier` is its bearer, if it has one. */
export function requestSubject(
  session: Session,
  flow: Flow | undefined,
  rulebook: Rulebook,
  carrier?: Bearer,
): Subject {
  const asked = flow ?? session;
  const row = rulebook.findQci(asked.qci);
  return {
    ue: session.ue,
    session: session.id,
    bearer: carrier ? bearerName(carrier) : null,
    bearerSerial: carrier?.serial ?? null,
    wholeSession: !flow,
    flows: flow ? [flow.id] : [],
    qci: asked.qci,
    gbr: row !== undefined && isGbr(row),
    service: flow?.service ?? serviceName(row ?? { qci: asked.qci, service: '' }),
    arp: asked.arp,
    dlKbps: asked.dlKbps,
    ulKbps: asked.ulKbps,
    critical: isCritical(asked),
  };
}

import type { Arp, Rates } from '@/server/engine';
import type { Avps } from '../codec/avps';
import { AVP } from '../codec/dictionary';
import { DiameterError, RESULT } from '../codec/errors';
import { GBR, readArp, readRates } from '../values/qos';

// A gateway's own view, from what is on the wire. It borrows none of the engine's rules, so it can check them.

const SHARING_ENABLED = 0;

export interface Qos {
  readonly qci: number;
  readonly arp: Arp;
}

export interface GatewayRule extends Qos {
  readonly name: string;
  readonly gbr: Partial<Rates>;
  /** Set where the PCRF leaves the shared ARP to the gateway. */
  readonly group: string | undefined;
}

export interface GatewayBearer extends Qos {
  readonly rules: string[];
}

export function readQos(avps: Avps): Qos {
  const arp = readArp(avps);
  if (!arp) throw new DiameterError(RESULT.missingAvp, 'Allocation-Retention-Priority is missing.');
  return { qci: avps.require(AVP.qosClassIdentifier), arp };
}

export function readRule(definition: Avps): GatewayRule {
  const information = definition.require(AVP.qosInformation);
  const qos = readQos(information);
  const gcs = definition.get(AVP.gcsIdentifier);
  const sameQci = definition.get(AVP.prioritySharingIndicator) === SHARING_ENABLED ? `QCI ${qos.qci}` : undefined;
  return {
    ...qos,
    name: definition.require(AVP.chargingRuleName),
    gbr: readRates(information, GBR),
    group: gcs === undefined ? sameQci : `GCS ${gcs}`,
  };
}

/** TS 23.203 6.1.1.4: one bearer for each QCI and ARP, once groups have shared theirs. The default bearer is first. */
export function bindBearers(defaultQos: Qos, rules: readonly GatewayRule[]): GatewayBearer[] {
  const sharing = rules.filter(({ group }) => group !== undefined);
  const level = Math.min(defaultQos.arp.level, ...sharing.map(({ arp }) => arp.level));
  const bearers: GatewayBearer[] = [{ qci: defaultQos.qci, arp: { ...defaultQos.arp, level }, rules: [] }];
  for (const { name, qci, arp: own, group } of rules) {
    const arp = group === undefined ? own : sharedArp(sharing.filter((other) => other.group === group));
    const bearer = bearers.find((each) => each.qci === qci && isSameArp(each.arp, arp));
    if (bearer) bearer.rules.push(name);
    else bearers.push({ qci, arp, rules: [name] });
  }
  return bearers;
}

/** TS 23.203 6.1.19. */
function sharedArp(members: readonly GatewayRule[]): Arp {
  return {
    level: Math.min(...members.map(({ arp }) => arp.level)),
    canPreempt: members.some(({ arp }) => arp.canPreempt),
    vulnerable: members.every(({ arp }) => arp.vulnerable),
  };
}

function isSameArp(a: Arp, b: Arp): boolean {
  return a.level === b.level && a.canPreempt === b.canPreempt && a.vulnerable === b.vulnerable;
}

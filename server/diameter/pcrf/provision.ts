import { formatRate, listInWords } from '@/lib/units';
import type { Session } from '@/server/engine';
import type { PcrfSettings } from '@/server/services/schemas/signalling';
import { avp, optional, type Avp, type AvpList } from '../codec/avp';
import { AVP } from '../codec/dictionary';
import { AMBR, GBR, MBR, writeArp, writeRates } from '../values/qos';
import { componentsOf, type GxRecord, type Provision, type Rule } from './record';

const RULE_PRECEDENCE = 100;
const [NOTIFY, SHARING_ENABLED] = [0, 0];
/** For lifting a throttle from a session whose gateway never said what its own limit is. */
const UNLIMITED_KBPS = 4_000_000;
/** TS 29.212 5.3.7: a change of the subscribed rates, of location or of cell, and resources allocated. */
export const EVENT_TRIGGERS = [1, 13, 27, 22].map((trigger) => avp(AVP.eventTrigger, trigger));
export const SAME_QCI_GROUP = 'qci-';
export const GCS_GROUP = 'gcs-';

/** What the gateway ought to have, going by the engine. A flow that no application described has no filter, so no rule. */
export function provisionFor(record: GxRecord, session: Session, { sharedArpBy }: PcrfSettings): Provision {
  const weShare = sharedArpBy === 'headroom';
  const components = componentsOf(record);
  const rules: Record<string, Rule> = {};
  for (const { flows, gbr, arp, capKbps, isDefault } of session.bearers) {
    for (const { id, qci, dlKbps, ulKbps, sharingId, arp: ownArp } of flows) {
      const component = components.find(({ rule }) => rule === id);
      if (!component || component.filters.length === 0) continue;
      const cap = isDefault ? undefined : capKbps;
      // A throttled bearer's flows share its rate.
      const limit = (kbps: number): number => Math.min(kbps, Math.ceil((cap ?? Infinity) / flows.length));
      rules[id] = {
        qci,
        arp: weShare && sharingId !== undefined ? arp : ownArp,
        mbr: dlKbps + ulKbps > 0 ? { dlKbps: limit(dlKbps), ulKbps: limit(ulKbps) } : undefined,
        gbr: gbr ? { dlKbps, ulKbps } : undefined,
        flowStatus: component.flowStatus,
        filters: component.filters,
        sharingId: weShare ? undefined : sharingId,
        capKbps: cap,
      };
    }
  }
  const [defaultBearer] = session.bearers;
  return { defaultArp: (weShare && defaultBearer?.arp) || session.arp, capKbps: defaultBearer?.capKbps, rules };
}

export interface Changes {
  readonly removed: readonly string[];
  readonly added: readonly string[];
  readonly altered: readonly string[];
  readonly defaultArp: boolean;
  readonly cap: boolean;
}

/** Undefined where there are none. */
export function changesBetween(before: Provision, after: Provision): Changes | undefined {
  const names = Object.keys(after.rules);
  const changes = {
    removed: Object.keys(before.rules).filter((name) => !after.rules[name]),
    added: names.filter((name) => !before.rules[name]),
    altered: names.filter((name) => before.rules[name] && !isSame(before.rules[name], after.rules[name])),
    defaultArp: !isSame(before.defaultArp, after.defaultArp),
    cap: before.capKbps !== after.capKbps,
  };
  return changes.defaultArp || changes.cap || changes.removed.length + changes.added.length + changes.altered.length > 0
    ? changes
    : undefined;
}

/** Stored JSON has no undefined fields, and its keys in any order. */
function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  const [left, right] = [a as Record<string, unknown>, b as Record<string, unknown>];
  return Object.keys({ ...left, ...right }).every((key) => isSame(left[key], right[key]));
}

/** All in one message, so that a gateway changes a sharing group's bearer instead of splitting it (TS 23.203 6.1.1.4). */
export function writeChanges(
  record: GxRecord,
  wanted: Provision,
  { removed, added, altered, defaultArp, cap }: Changes,
): AvpList {
  const definitions = Object.entries(wanted.rules).flatMap(([name, rule]) =>
    added.includes(name) || altered.includes(name) ? [writeRule(name, rule)] : [],
  );
  return [
    optional(
      AVP.chargingRuleRemove,
      removed.length > 0 ? removed.map((name) => avp(AVP.chargingRuleName, name)) : undefined,
    ),
    optional(
      AVP.chargingRuleInstall,
      definitions.length > 0 ? [...definitions, avp(AVP.resourceAllocationNotification, NOTIFY)] : undefined,
    ),
    defaultArp ? writeDefaultQos(record, wanted) : undefined,
    cap ? writeAmbr(record, wanted, UNLIMITED_KBPS) : undefined,
  ];
}

export function writeDefaultQos({ qci }: GxRecord, { defaultArp }: Provision): Avp {
  return avp(AVP.defaultEpsBearerQos, [avp(AVP.qosClassIdentifier, qci), writeArp(defaultArp)]);
}

/** A throttle never raises a subscriber's own limit. */
export function writeAmbr({ ambr }: GxRecord, { capKbps }: Provision, whereUnknown?: number): Avp | undefined {
  const limit = (own = capKbps ?? whereUnknown): number | undefined => own && Math.min(own, capKbps ?? own);
  const rates = writeRates({ dlKbps: limit(ambr.dlKbps), ulKbps: limit(ambr.ulKbps) }, AMBR);
  return optional(AVP.qosInformation, rates.length > 0 ? rates : undefined);
}

function writeRule(name: string, { qci, arp, mbr, gbr, flowStatus, filters, sharingId }: Rule): Avp {
  const gcs = sharingId?.startsWith(GCS_GROUP) ? sharingId.slice(GCS_GROUP.length) : undefined;
  return avp(AVP.chargingRuleDefinition, [
    avp(AVP.chargingRuleName, name),
    ...filters.map(({ description, direction }) =>
      avp(AVP.flowInformation, [avp(AVP.flowDescription, description), avp(AVP.flowDirection, direction)]),
    ),
    avp(AVP.flowStatus, flowStatus),
    avp(AVP.qosInformation, [
      avp(AVP.qosClassIdentifier, qci),
      ...writeRates(mbr ?? {}, MBR),
      ...writeRates(gbr ?? {}, GBR),
      writeArp(arp),
    ]),
    avp(AVP.precedence, RULE_PRECEDENCE),
    // Gx has no AVP for a sharing group, so Rx's are borrowed. Their M bit is clear: other gateways pass them over.
    optional(AVP.gcsIdentifier, gcs),
    optional(AVP.prioritySharingIndicator, sharingId === undefined ? undefined : SHARING_ENABLED),
  ]);
}

/** "Install Voice call and raise the default bearer to ARP 2". */
export function describeChanges(record: GxRecord, wanted: Provision, changes: Changes): string {
  const services = (names: readonly string[]): string => {
    const known = names.flatMap((name) => componentsOf(record).find(({ rule }) => rule === name)?.service ?? []);
    const ended = names.length - known.length;
    return listInWords(ended === 0 ? known : [...known, ended === 1 ? 'an ended flow' : `${ended} ended flows`]);
  };
  const { capKbps, defaultArp } = wanted;
  const parts = [
    changes.removed.length > 0 && `remove ${services(changes.removed)}`,
    changes.added.length > 0 && `install ${services(changes.added)}`,
    changes.altered.length > 0 && `change ${services(changes.altered)}`,
    changes.defaultArp && `set the default bearer to ARP ${defaultArp.level}`,
    changes.cap && (capKbps === undefined ? 'lift the throttle' : `limit the session to ${formatRate(capKbps)}`),
  ];
  return listInWords(parts.filter((part) => part !== false)).replace(/^./, (letter) => letter.toUpperCase());
}

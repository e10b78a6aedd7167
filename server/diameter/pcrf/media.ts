import { randomBytes } from 'node:crypto';
import { isAmong, MAX_FILTERS_PER_TFT } from '@/server/filters';
import { MEDIA_KINDS, type MediaKind, type MediaRow, type PcrfSettings } from '@/server/services/schemas/signalling';
import type { Avps } from '../codec/avps';
import { AVP } from '../codec/dictionary';
import { DiameterError } from '../codec/errors';
import { toGxFilter } from '../values/flow-description';
import { MBR, readRates } from '../values/qos';
import { GCS_GROUP, SAME_QCI_GROUP } from './provision';
import type { CallTraits, Component, GxRecord, MediaWish } from './record';

/** TS 29.214 5.5. */
export const RX_RESULT = {
  temporarilyNotAuthorised: { experimental: 4261 },
  invalidService: { experimental: 5061 },
  filterRestrictions: { experimental: 5062 },
  notAuthorised: { experimental: 5063 },
  noSession: { experimental: 5065 },
} as const;

export const FLOW_STATUS = { enabled: 2, removed: 4 } as const;
const [AF_SIGNALLING, SHARING_ENABLED] = [2, 0];
const LAST_NUMBERED_MEDIA = 6;

/** Kamailio ends some values with a NUL, and no other control character can be stored, nor half an emoji. */
function tidy(text: string | undefined): string | undefined {
  return text
    ?.replace(/\p{Cc}/gu, '')
    .slice(0, 256)
    .replace(/\p{Cs}/u, '');
}

export function readTraits(avps: Avps, before: CallTraits): CallTraits {
  const urn = avps.get(AVP.serviceUrn);
  return {
    application: tidy(avps.get(AVP.afApplicationIdentifier)) ?? before.application,
    mcptt: tidy(avps.get(AVP.mcpttIdentifier) ?? avps.get(AVP.mcvideoIdentifier)) ?? before.mcptt,
    mps: tidy(avps.get(AVP.mpsIdentifier)) ?? before.mps,
    gcs: tidy(avps.get(AVP.gcsIdentifier)) ?? before.gcs,
    emergency: urn === undefined ? before.emergency : /^(urn:service:)?sos\b/i.test(urn),
    priority: avps.get(AVP.reservationPriority) ?? before.priority,
  };
}

/** TS 29.214 5.3.16: what an update leaves out stays as it was. */
export function readWish(description: Avps, before: MediaWish = { subflows: {} }): MediaWish {
  const subflows = new Map(Object.entries(before.subflows));
  const parts = description.all(AVP.mediaSubComponent);
  for (const part of parts) {
    const number = String(part.require(AVP.flowNumber));
    const rules = part.all(AVP.flowDescription).map((rule) => tidy(rule.replace(/\s+/g, ' ')) ?? '');
    const earlier = subflows.get(number);
    const isSignalling = part.has(AVP.flowUsage)
      ? part.get(AVP.flowUsage) === AF_SIGNALLING
      : (earlier?.isSignalling ?? false);
    if (part.get(AVP.flowStatus) === FLOW_STATUS.removed) subflows.delete(number);
    else subflows.set(number, { rules: rules.length > 0 ? rules : (earlier?.rules ?? []), isSignalling });
  }
  if (subflows.size > MAX_FILTERS_PER_TFT)
    throw new DiameterError(RX_RESULT.filterRestrictions, `A component may have at most ${MAX_FILTERS_PER_TFT} flows.`);
  const own = readRates(description, MBR);
  const ofParts = parts.map((part) => readRates(part, MBR));
  const rate = (direction: 'dlKbps' | 'ulKbps'): number | undefined =>
    own[direction] ?? (ofParts.reduce((sum, rates) => sum + (rates[direction] ?? 0), 0) || before[direction]);
  const sharing = description.get(AVP.prioritySharingIndicator);
  return {
    mediaType: description.get(AVP.mediaType) ?? before.mediaType,
    application: tidy(description.get(AVP.afApplicationIdentifier)) ?? before.application,
    priority: description.get(AVP.reservationPriority) ?? before.priority,
    sharesPriority: sharing === undefined ? before.sharesPriority : sharing === SHARING_ENABLED,
    flowStatus: description.get(AVP.flowStatus) ?? before.flowStatus,
    dlKbps: rate('dlKbps'),
    ulKbps: rate('ulKbps'),
    subflows: Object.fromEntries(subflows),
  };
}

interface Setting {
  readonly record: GxRecord;
  readonly traits: CallTraits;
  readonly settings: PcrfSettings;
}

/** The flow and rule that the table makes of a wish. A flow cannot change its QCI or group, so then it gets a new name. */
export function toComponent(
  number: number,
  wish: MediaWish,
  before: Component | undefined,
  { record, traits, settings }: Setting,
): Component {
  const row = settings.media.find((each) => applies(each, wish, traits));
  if (!row)
    throw new DiameterError(RX_RESULT.notAuthorised, `No row of the media table applies to component ${number}.`);
  const { qci, arp, service, fallbackKbps } = row;
  const sharingId = sharingGroup(wish, traits, qci, settings);
  const asksNoRate = !wish.dlKbps && !wish.ulKbps;
  const keepsName = before?.qci === qci && before.sharingId === sharingId;
  return {
    number,
    rule: keepsName ? before.rule : `rx-${randomBytes(9).toString('base64url')}`,
    qci,
    arp,
    service,
    sharingId,
    dlKbps: asksNoRate ? fallbackKbps : (wish.dlKbps ?? 0),
    ulKbps: asksNoRate ? fallbackKbps : (wish.ulKbps ?? 0),
    flowStatus: wish.flowStatus ?? FLOW_STATUS.enabled,
    filters: filtersOf(wish, record),
    wish,
  };
}

function applies(row: MediaRow, wish: MediaWish, traits: CallTraits): boolean {
  const meets = (wanted: string | undefined, given: string | undefined): boolean =>
    wanted === undefined || (given !== undefined && (wanted === '*' || wanted.toLowerCase() === given.toLowerCase()));
  return (
    (row.media === undefined || row.media === kindOf(wish)) &&
    meets(row.application, wish.application ?? traits.application) &&
    meets(row.mcptt, traits.mcptt) &&
    meets(row.mps, traits.mps) &&
    (row.emergency === undefined || row.emergency === (traits.emergency ?? false)) &&
    Math.max(wish.priority ?? 0, traits.priority ?? 0) >= (row.minPriority ?? 0)
  );
}

function kindOf({ mediaType = Infinity, subflows }: MediaWish): MediaKind {
  if (Object.values(subflows).some(({ isSignalling }) => isSignalling)) return 'signalling';
  return (mediaType <= LAST_NUMBERED_MEDIA ? MEDIA_KINDS[mediaType] : undefined) ?? 'other';
}

/** A GCS group spans QCIs. The standard indicator joins only flows of one QCI (TS 23.203 6.1.19). */
function sharingGroup(
  wish: MediaWish,
  { gcs }: CallTraits,
  qci: number,
  { gcsRange }: PcrfSettings,
): string | undefined {
  const group = gcs !== undefined && /^\d{1,15}$/.test(gcs) ? Number(gcs) : NaN;
  if (gcsRange && group >= gcsRange.from && group <= gcsRange.to) return `${GCS_GROUP}${group}`;
  return wish.sharesPriority ? `${SAME_QCI_GROUP}${qci}` : undefined;
}

function filtersOf({ subflows }: MediaWish, { ipv4, ipv6Prefix }: GxRecord): Component['filters'] {
  const isUe = isAmong([ipv4, ipv6Prefix]);
  const rules = Object.values(subflows).flatMap((subflow) => subflow.rules);
  if (rules.length > MAX_FILTERS_PER_TFT)
    throw new DiameterError(
      RX_RESULT.filterRestrictions,
      `A component may have at most ${MAX_FILTERS_PER_TFT} filters.`,
    );
  return rules.map((rule) => {
    const filter = toGxFilter(rule, isUe);
    if (!filter)
      throw new DiameterError(RX_RESULT.filterRestrictions, `"${rule}" is not a Flow-Description that Rx allows.`);
    return filter;
  });
}

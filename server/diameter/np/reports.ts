import { imsiSchema, printableText } from '@/server/engine';
import { avp, optional, type Avp, type AvpList } from '../codec/avp';
import type { Avps } from '../codec/avps';
import { APPLICATION, AVP, VENDOR } from '../codec/dictionary';
import { DiameterError, RESULT } from '../codec/errors';
import { checked } from '../values/ids';
import { packDigits, readCellIdentity, unpackDigits, writeEcgi } from '../values/location';
import { readImsi, writeImsi } from '../values/subscription';

const NO_STATE_MAINTAINED = 1;
const IMSI_OCTETS = 8;
const WORST_LEVEL = 31;
const apnSchema = printableText(100).min(1);

/** TS 29.217 5.5.3. */
export const PENDING_TRANSACTION = { experimental: 4144 } as const;
/** Feature list 1, bit 0. */
export const REPORT_RESTRICTION = { list: 1, mask: 1 } as const;

/** In every request and answer. */
export const NP_AVPS: AvpList = [
  avp(AVP.vendorSpecificApplicationId, [
    avp(AVP.vendorId, VENDOR.threeGpp),
    avp(AVP.authApplicationId, APPLICATION.np),
  ]),
  avp(AVP.authSessionState, NO_STATE_MAINTAINED),
];

/** Whom a report is about. */
export interface Subscriber {
  readonly imsi: string;
  readonly apn: string;
}

export interface Report extends Subscriber {
  /** 0 is no congestion. */
  readonly level: number;
  /** Sent in place of the level, to a PCRF that has defined sets of levels. */
  readonly setId?: number | undefined;
  readonly ecgi?: string | undefined;
}

export function keyOf({ imsi, apn }: Subscriber): string {
  return `${imsi} ${apn}`;
}

export function groupBy<Item>(items: readonly Item[], nameOf: (item: Item) => string): [Item, ...Item[]][] {
  const groups = new Map<string, [Item, ...Item[]]>();
  for (const item of items) {
    const name = nameOf(item);
    if (!groups.get(name)?.push(item)) groups.set(name, [item]);
  }
  return [...groups.values()];
}

export function writeSubscriber({ imsi, apn }: Subscriber): AvpList {
  return [writeImsi(imsi), avp(AVP.calledStationId, apn)];
}

export function writeSingle(report: Report, rcafId: string): AvpList {
  return [...writeSubscriber(report), writeLevel(report), writeLocation(report), avp(AVP.rcafId, rcafId)];
}

/** One group for each level and APN, and in it one list of IMSIs for each cell. */
export function writeAggregated(reports: readonly Report[]): AvpList {
  return groupBy(reports, ({ level, setId, apn }) => `${setId === undefined ? level : `set ${setId}`} ${apn}`).map(
    (group) =>
      avp(AVP.aggregatedRuciReport, [
        ...groupBy(group, ({ ecgi = '' }) => ecgi).map((inCell) =>
          avp(AVP.aggregatedCongestionInfo, [writeLocation(inCell[0]), writeImsiList(inCell)]),
        ),
        avp(AVP.calledStationId, group[0].apn),
        writeLevel(group[0]),
      ]),
  );
}

export function writeImsiList(subscribers: readonly Subscriber[]): Avp {
  return avp(AVP.imsiList, Buffer.concat(subscribers.map(({ imsi }) => packDigits(imsi, IMSI_OCTETS))));
}

function writeLevel({ level, setId }: Report): Avp {
  return setId === undefined ? avp(AVP.congestionLevelValue, level) : avp(AVP.congestionLevelSetId, setId);
}

function writeLocation({ ecgi }: Report): Avp | undefined {
  return optional(AVP.congestionLocationId, ecgi ? [avp(AVP.userLocationInfo, writeEcgi(ecgi))] : undefined);
}

export function readSubscriber(avps: Avps): Subscriber {
  avps.require(AVP.subscriptionId);
  const imsi = readImsi(avps);
  if (imsi === undefined) throw new DiameterError(RESULT.userUnknown, 'Subscription-Id gives no IMSI.');
  return { imsi, apn: readApn(avps) };
}

export function readSingle(avps: Avps): Report {
  return { ...readSubscriber(avps), level: readLevel(avps), ecgi: readLocation(avps) };
}

export function readAggregated(avps: Avps): Report[] {
  return avps.all(AVP.aggregatedRuciReport).flatMap((group) => {
    const [apn, level] = [readApn(group), readLevel(group)];
    return group.all(AVP.aggregatedCongestionInfo).flatMap((info) => {
      const ecgi = readLocation(info);
      return readImsiList(info).map((imsi) => ({ imsi, apn, level, ecgi }));
    });
  });
}

/** A slot that holds no IMSI names nobody, and does not spoil the rest. */
export function readImsiList(avps: Avps): string[] {
  const list = avps.get(AVP.imsiList) ?? Buffer.alloc(0);
  if (list.length % IMSI_OCTETS !== 0) {
    const culprit = avp(AVP.imsiList, list.subarray(-(list.length % IMSI_OCTETS)));
    throw new DiameterError(RESULT.invalidAvpValue, `IMSI-List must hold ${IMSI_OCTETS} octets per IMSI.`, culprit);
  }
  return Array.from({ length: list.length / IMSI_OCTETS }, (_, slot) =>
    unpackDigits(list.subarray(slot * IMSI_OCTETS, (slot + 1) * IMSI_OCTETS)).replace(/f+$/, ''),
  ).filter((imsi) => imsiSchema.safeParse(imsi).success);
}

function readApn(avps: Avps): string {
  return checked(AVP.calledStationId, avps.require(AVP.calledStationId), apnSchema);
}

/** As the PCRF we define no sets, so only a value will do. */
function readLevel(avps: Avps): number {
  const level = avps.require(AVP.congestionLevelValue);
  if (level <= WORST_LEVEL) return level;
  const culprit = avp(AVP.congestionLevelValue, level);
  throw new DiameterError(RESULT.invalidAvpValue, `Congestion-Level-Value must be 0 to ${WORST_LEVEL}.`, culprit);
}

function readLocation(avps: Avps): string | undefined {
  const location = avps.get(AVP.congestionLocationId)?.get(AVP.userLocationInfo);
  return location && readCellIdentity(location);
}

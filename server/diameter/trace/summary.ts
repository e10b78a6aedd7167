import { formatRate, plural } from '@/lib/units';
import type { Interface } from '@/server/services/schemas/diameter';
import { leniently, outcomeOf } from '../base/answers';
import type { Avps } from '../codec/avps';
import { AVP, COMMAND } from '../codec/dictionary';
import { decodeHeader, decodeMessage, isRequest } from '../codec/message';
import { readCellIdentity, unpackDigits } from '../values/location';
import { readImsi } from '../values/subscription';
import { describeOutcome, nameOfValue, namesOfCommand } from './names';
import type { Captured, Direction } from './ring';
import { interfaceOf, isError } from './tally';

const IMSI_OCTETS = 8;

export interface MessageSummary {
  readonly id: number;
  readonly at: number;
  readonly direction: Direction;
  readonly peer: string | undefined;
  /** Who is at the other end, where that is not the peer. */
  readonly beyond: string | undefined;
  readonly interface: Interface;
  /** Such as "CCR-I". */
  readonly name: string;
  readonly isRequest: boolean;
  /** What it says, in a few words. */
  readonly gist: string;
  readonly result: { readonly code: number; readonly name: string; readonly isError: boolean } | undefined;
}

export function summarise({ bytes, peer, ...captured }: Captured): MessageSummary {
  const header = decodeHeader(bytes);
  const asks = isRequest(header);
  const message = leniently(() => decodeMessage(bytes));
  const read = <Value>(reader: (avps: Avps) => Value): Value | undefined =>
    message && leniently(() => reader(message.avps));

  const type = read((avps) => nameOfValue(AVP.ccRequestType, avps.get(AVP.ccRequestType) ?? 0));
  const farEnd = read((avps) => avps.get(captured.direction === 'in' ? AVP.originHost : AVP.destinationHost))
    ?.toLowerCase()
    .slice(0, 255);
  const outcome = message && !asks ? outcomeOf(message) : undefined;
  return {
    ...captured,
    peer: peer ?? farEnd,
    beyond: farEnd === (peer ?? farEnd) ? undefined : farEnd,
    interface: interfaceOf(header.application),
    name: namesOfCommand(header.command, asks).short + (type ? `-${type.charAt(0)}` : ''),
    isRequest: asks,
    gist: read((avps) => gistOf(header.command, avps).join(', ').slice(0, 200)) ?? 'Malformed',
    result: outcome === undefined ? undefined : { ...describeOutcome(outcome), isError: isError(outcome) },
  };
}

function gistOf(command: number, avps: Avps): string[] {
  const location = (avps.get(AVP.congestionLocationId) ?? avps).get(AVP.userLocationInfo);
  const installed = avps.all(AVP.chargingRuleInstall).flatMap((group) => group.all(AVP.chargingRuleDefinition));
  const removed = avps.all(AVP.chargingRuleRemove).flatMap((group) => group.all(AVP.chargingRuleName));
  const ambr = avps.get(AVP.qosInformation)?.get(AVP.apnAggregateMaxBitrateDl);
  const levels = [avps, ...avps.all(AVP.aggregatedRuciReport)].flatMap((each) => each.all(AVP.congestionLevelValue));
  const listed = listedImsis(avps).length;
  const isReAuth = command === COMMAND.reAuth;
  return [
    listed > 0 && plural(listed, 'report'),
    levels.length > 0 && `level ${[...new Set(levels)].join(' and ')}`,
    avps.get(AVP.calledStationId),
    location && readCellIdentity(location),
    installed.length > 0 && `install ${plural(installed.length, 'rule')}`,
    removed.length > 0 && `remove ${plural(removed.length, 'rule')}`,
    isReAuth && ambr !== undefined && `APN-AMBR ${formatRate(ambr / 1_000)}`,
    isReAuth && avps.has(AVP.defaultEpsBearerQos) && 'default bearer QoS',
    avps.has(AVP.sessionReleaseCause) && 'end the session',
    isReAuth && nameOfValue(AVP.specificAction, avps.get(AVP.specificAction) ?? 0),
    ...avps
      .all(AVP.mediaComponentDescription)
      .map((media) => nameOfValue(AVP.mediaType, media.get(AVP.mediaType) ?? -1)),
    avps.get(AVP.productName),
    avps.get(AVP.errorMessage),
  ].filter((part) => typeof part === 'string');
}

/** The UEs that a message names outright. */
export function imsisIn(avps: Avps): string[] {
  const imsi = readImsi(avps);
  return imsi === undefined ? listedImsis(avps) : [imsi];
}

function listedImsis(avps: Avps): string[] {
  return avps
    .all(AVP.aggregatedRuciReport)
    .flatMap((report) => report.all(AVP.aggregatedCongestionInfo))
    .flatMap((info) => info.all(AVP.imsiList))
    .flatMap(readImsiList);
}

/** TS 29.217 5.3.11. */
export function readImsiList(list: Buffer): string[] {
  return Array.from({ length: Math.floor(list.length / IMSI_OCTETS) }, (_, index) =>
    unpackDigits(list.subarray(index * IMSI_OCTETS, (index + 1) * IMSI_OCTETS)).replace(/f+$/, ''),
  );
}

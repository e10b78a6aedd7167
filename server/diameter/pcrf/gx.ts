import { attachSchema, explainDecision, qciSchema, type Command, type Result } from '@/server/engine';
import { answerTo, type Answer } from '../base/answers';
import type { Peer } from '../base/peer';
import { avp, type AvpList } from '../codec/avp';
import type { Avps } from '../codec/avps';
import { APPLICATION, AVP } from '../codec/dictionary';
import { DiameterError, RESULT } from '../codec/errors';
import { agreeFeatures, featureMask } from '../values/features';
import { checked, readOrigin, requireText } from '../values/ids';
import { readCellIdentity } from '../values/location';
import { AMBR, readArp, readRates } from '../values/qos';
import { readImsi } from '../values/subscription';
import { attachmentOf } from './commands';
import type { PcrfContext } from './context';
import { forgetSession, honourRuleReports, readRuleReports } from './endings';
import { writeAmbr, writeDefaultQos } from './provision';
import type { GxRecord } from './record';
import { uePrefix } from './registry';

const REQUEST_TYPE = { initial: 1, update: 2, termination: 3 } as const;
/** TS 29.212 5.3.7: a change of location or of cell, and resources allocated. */
export const EVENT_TRIGGERS = [13, 27, 22].map((trigger) => avp(AVP.eventTrigger, trigger));
/** TS 29.212 5.4.1: Releases 8 to 10 and the mission-critical QCIs; extended rates and QCI 67. */
const FEATURES = { 1: featureMask(0, 1, 3, 25), 2: featureMask(7, 9) };
const INITIAL_PARAMETERS = { experimental: 5140 };
const [NETWORK_REQUESTS_SUPPORTED, UE_AND_NETWORK] = [1, 2];
const DEFAULT_QOS = { qci: 9, arp: { level: 9, canPreempt: false, vulnerable: true } };

/** A CCR becomes an attach, a handover or a detach. The answer leaves only once that is stored. */
export async function creditControl(context: PcrfContext, avps: Avps, from: Peer): Promise<Answer> {
  const type = avps.require(AVP.ccRequestType);
  const number = avps.require(AVP.ccRequestNumber);
  const echo = [
    avp(AVP.authApplicationId, APPLICATION.gx),
    avp(AVP.ccRequestType, type),
    avp(AVP.ccRequestNumber, number),
  ];
  try {
    const id = requireText(avps, AVP.sessionId);
    const more = await context.registry.inTurn(id, () => {
      if (type === REQUEST_TYPE.initial) return open(context, id, avps, from);
      if (type === REQUEST_TYPE.update) return update(context, requireRecord(context, id), avps, from);
      if (type === REQUEST_TYPE.termination) return forgetSession(context, requireRecord(context, id)).then(() => []);
      throw new DiameterError(
        RESULT.invalidAvpValue,
        'CC-Request-Type must be 1, 2 or 3.',
        avp(AVP.ccRequestType, type),
      );
    });
    return { outcome: RESULT.success, avps: [...echo, ...more] };
  } catch (error) {
    if (error instanceof DiameterError) return answerTo(error, echo);
    throw error;
  }
}

function requireRecord({ registry }: PcrfContext, id: string): GxRecord {
  const record = registry.get(id);
  if (!record) throw new DiameterError(RESULT.unknownSession, 'There is no such session.');
  return record;
}

async function open(context: PcrfContext, id: string, avps: Avps, from: Peer): Promise<AvpList> {
  const { registry } = context;
  const identity = cellIdentityIn(avps);
  const asked = readSession(id, avps, from, context.runtime.now(), identity !== undefined);
  const known = registry.get(id);
  // The same request again, perhaps across our own restart, finds its session there already.
  const isRepeat = known?.ue === asked.ue && known.originStateId === asked.originStateId && !known.released;
  if (known && !isRepeat) await forgetSession(context, known);
  const record = isRepeat ? known : await attach(context, asked, identity);
  if (!isRepeat) forgetPredecessors(context, record);

  const networkMayRequest = avps.get(AVP.networkRequestSupport) === NETWORK_REQUESTS_SUPPORTED;
  return [
    ...agreeFeatures(avps, FEATURES),
    networkMayRequest ? avp(AVP.bearerControlMode, UE_AND_NETWORK) : undefined,
    ...EVENT_TRIGGERS,
    writeAmbr(record, record.provisioned),
    writeDefaultQos(record, record.provisioned),
  ];
}

async function attach(context: PcrfContext, record: GxRecord, identity: string | undefined): Promise<GxRecord> {
  const { id, ue } = record;
  const present =
    identity === undefined ? await context.runtime.read((network) => network.ues.get(ue)?.cell.config.id) : undefined;
  const cell = present ?? (await context.cells.find(identity));
  // A UE's other sessions follow it here. For a UE that has none, the handover is refused and does nothing.
  const commands: Command[] = [
    { op: 'handover', ue, cell },
    { op: 'attach', session: id, ...attachmentOf(record, cell, context.settings) },
  ];
  const [, result] = await context.registry.commit(id, commands, ([, attached]) =>
    attached?.outcome === 'ok' ? record : null,
  );
  if (result?.outcome !== 'ok') throw refusalOf(result);
  return record;
}

function refusalOf(result: Result | undefined): DiameterError {
  const [decision] = result?.decisions ?? [];
  if (!decision) return new DiameterError(RESULT.unableToComply, `The session was refused: ${result?.reason ?? ''}.`);
  const isUnsound = result?.reason === 'UNKNOWN_QCI' || result?.reason === 'INVALID_QOS';
  return new DiameterError(isUnsound ? INITIAL_PARAMETERS : RESULT.authorizationRejected, explainDecision(decision));
}

/** A gateway that gives an address out again, on the same APN, has lost the session that had it. */
function forgetPredecessors(context: PcrfContext, { id, ipv4, ipv6Prefix, apn, origin }: GxRecord): void {
  const address = ipv4 ?? ipv6Prefix;
  for (const other of address ? context.registry.holdersOf(address) : []) {
    if (other.id === id || other.apn !== apn || other.origin.host !== origin.host) continue;
    forgetInTurn(context, other.id);
  }
}

export function forgetInTurn(context: PcrfContext, id: string): void {
  context.registry
    .inTurn(id, async () => {
      const record = context.registry.get(id);
      if (record) await forgetSession(context, record);
    })
    .catch((error: unknown) => context.logger.debug({ err: error }, 'A stale session is left for the probe to find'));
}

async function update(context: PcrfContext, known: GxRecord, avps: Avps, from: Peer): Promise<AvpList> {
  const requestNumber = avps.require(AVP.ccRequestNumber);
  // An update that comes after a later one would move the UE back.
  if (requestNumber !== 0 && requestNumber <= known.requestNumber) return [];
  const now = context.runtime.now();
  const identity = cellIdentityIn(avps);
  const ambr = readAmbr(avps);
  const addresses = readAddresses(avps);
  const origin = readOrigin(avps, from);

  const reported = await honourRuleReports(context, known, readRuleReports(avps));
  const record: GxRecord = {
    ...reported,
    origin,
    requestNumber,
    heardAt: now,
    locatedAt: identity === undefined ? known.locatedAt : now,
    ipv4: addresses.ipv4 ?? known.ipv4,
    ipv6Prefix: addresses.ipv6Prefix ?? known.ipv6Prefix,
    ambr: { dlKbps: ambr.dlKbps ?? known.ambr.dlKbps, ulKbps: ambr.ulKbps ?? known.ambr.ulKbps },
  };
  const move: Command[] =
    identity === undefined ? [] : [{ op: 'handover', ue: known.ue, cell: await context.cells.find(identity) }];
  await context.registry.commit(known.id, move, () => record);
  return [
    ambr.dlKbps === undefined && ambr.ulKbps === undefined ? undefined : writeAmbr(record, record.provisioned),
    avps.has(AVP.defaultEpsBearerQos) ? writeDefaultQos(record, record.provisioned) : undefined,
  ];
}

function readSession(id: string, avps: Avps, from: Peer, now: number, isLocated: boolean): GxRecord {
  const ue = readImsi(avps);
  if (ue === undefined) throw new DiameterError(RESULT.userUnknown, 'No Subscription-Id holds an IMSI.');
  const qos = avps.get(AVP.defaultEpsBearerQos);
  const qci = qos?.get(AVP.qosClassIdentifier) ?? DEFAULT_QOS.qci;
  if (!qciSchema.safeParse(qci).success) {
    throw new DiameterError(
      RESULT.invalidAvpValue,
      'QoS-Class-Identifier must be 1 to 255.',
      avp(AVP.qosClassIdentifier, qci),
    );
  }
  const arp = (qos && readArp(qos)) ?? DEFAULT_QOS.arp;
  const apn = avps.get(AVP.calledStationId);
  const origin = readOrigin(avps, from);
  const { ipv4, ipv6Prefix } = readAddresses(avps);
  return {
    id,
    ue,
    origin,
    originStateId: stateIdOf(avps, from),
    apn: apn ? checked(AVP.calledStationId, apn, attachSchema.shape.apn.unwrap()) : undefined,
    ipv4,
    ipv6Prefix,
    qci,
    arp,
    ambr: readAmbr(avps),
    since: now,
    heardAt: now,
    locatedAt: isLocated ? now : undefined,
    requestNumber: avps.require(AVP.ccRequestNumber),
    calls: [],
    provisioned: { defaultArp: arp, rules: {} },
  };
}

/** RFC 6733 8.16: 0 says nothing of restarts. */
export function stateIdOf(avps: Avps, from: Peer): number | undefined {
  const isDirect = avps.get(AVP.originHost)?.toLowerCase() === from.originHost;
  const stateId = avps.get(AVP.originStateId) ?? (isDirect ? from.capabilities?.originStateId : undefined);
  return stateId === 0 ? undefined : stateId;
}

function cellIdentityIn(avps: Avps): string | undefined {
  const location = avps.get(AVP.userLocationInfo);
  return location && readCellIdentity(location);
}

function readAmbr(avps: Avps): GxRecord['ambr'] {
  const qos = avps.get(AVP.qosInformation);
  return qos ? readRates(qos, AMBR) : {};
}

/** Some gateways send all zeros for an address that is yet to be given. */
function readAddresses(avps: Avps): Pick<GxRecord, 'ipv4' | 'ipv6Prefix'> {
  const [ipv4, prefix] = [avps.get(AVP.framedIpAddress), avps.get(AVP.framedIpv6Prefix)];
  return {
    ipv4: ipv4 === '0.0.0.0' ? undefined : ipv4,
    ipv6Prefix: prefix === undefined || prefix.startsWith('::/') ? undefined : uePrefix(prefix),
  };
}

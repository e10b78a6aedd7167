import { explainDecision, type Command, type Result } from '@/server/engine';
import { answerTo, type Answer } from '../base/answers';
import type { Peer } from '../base/peer';
import { avp, type AvpList } from '../codec/avp';
import type { Avps } from '../codec/avps';
import { APPLICATION, AVP } from '../codec/dictionary';
import { DiameterError, RESULT } from '../codec/errors';
import { agreeFeatures, featureMask } from '../values/features';
import { readOrigin, requireText } from '../values/ids';
import { attachmentOf } from './commands';
import type { PcrfContext } from './context';
import { forgetSession, honourRuleReports, readRuleReports } from './endings';
import { EVENT_TRIGGERS, writeAmbr, writeDefaultQos } from './provision';
import { cellIdentityIn, readAddresses, readAmbr, readSession } from './read-ccr';
import type { GxRecord } from './record';

const REQUEST_TYPE = { initial: 1, update: 2, termination: 3 } as const;
/** TS 29.212 5.3.7. */
const [QOS_CHANGED, AMBR_CHANGE_FAILED] = [1, 29];
/** TS 29.212 5.4.1: Releases 8 to 10 and the mission-critical QCIs; extended rates and QCI 67. */
const FEATURES = { 1: featureMask(0, 1, 3, 25), 2: featureMask(7, 9) };
const INITIAL_PARAMETERS = { experimental: 5140 };
const [NETWORK_REQUESTS_SUPPORTED, UE_AND_NETWORK] = [1, 2];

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
  if (result?.outcome === 'ok') return record;

  // An observing cell turns nobody away, not even a session on a QCI that its policy does not know.
  const isObserving = await context.runtime.read((network) => {
    const state = network.cells.get(cell);
    return state !== undefined && network.isObserving(state);
  });
  if (!isObserving) throw refusalOf(result);
  await context.registry.commit(id, [], () => ({ ...record, unmanaged: true }));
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
    forgetInTurn(context, other);
  }
}

export function forgetInTurn(context: PcrfContext, record: GxRecord): void {
  context.registry
    .revisit(record, (current) => forgetSession(context, current))
    .catch((error: unknown) => context.logger.debug({ err: error }, 'A stale session is left for the probe to find'));
}

async function update(context: PcrfContext, known: GxRecord, avps: Avps, from: Peer): Promise<AvpList> {
  const requestNumber = avps.require(AVP.ccRequestNumber);
  const reports = readRuleReports(avps);
  // An update that comes after a later one would move the UE back. But a rule that it says is lost is still lost.
  if (requestNumber !== 0 && requestNumber <= known.requestNumber) {
    await honourRuleReports(context, known, { ...reports, active: [] });
    return [];
  }
  const now = context.runtime.now();
  const identity = cellIdentityIn(avps);
  const ambr = readAmbr(avps);
  const addresses = readAddresses(avps);
  const origin = readOrigin(avps, from);
  const { capKbps } = known.provisioned;
  const events = avps.all(AVP.eventTrigger);
  const throttleFailed = events.includes(AMBR_CHANGE_FAILED) && capKbps !== undefined;
  // A gateway may quote the rate in force, and our own throttle must never pass for what was subscribed.
  const subscribed = (rate: keyof GxRecord['ambr']): number | undefined =>
    (events.includes(QOS_CHANGED) && ambr[rate] !== capKbps ? ambr[rate] : undefined) ?? known.ambr[rate];

  const reported = await honourRuleReports(context, known, reports);
  const record: GxRecord = {
    ...reported,
    origin,
    requestNumber,
    heardAt: now,
    locatedAt: identity === undefined ? known.locatedAt : now,
    ipv4: addresses.ipv4 ?? known.ipv4,
    ipv6Prefix: addresses.ipv6Prefix ?? known.ipv6Prefix,
    ambr: { dlKbps: subscribed('dlKbps'), ulKbps: subscribed('ulKbps') },
    provisioned: throttleFailed ? { ...reported.provisioned, capKbps: undefined } : reported.provisioned,
  };
  const move: Command[] =
    identity === undefined ? [] : [{ op: 'handover', ue: known.ue, cell: await context.cells.find(identity) }];
  const restore: Command[] = throttleFailed
    ? [{ op: 'restore', session: known.id, flows: [], defaultBearer: true }]
    : [];
  await context.registry.commit(known.id, [...restore, ...move], () => record);
  return [
    ambr.dlKbps === undefined && ambr.ulKbps === undefined ? undefined : writeAmbr(record, record.provisioned),
    avps.has(AVP.defaultEpsBearerQos) ? writeDefaultQos(record, record.provisioned) : undefined,
  ];
}

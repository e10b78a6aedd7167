import { explainDecision, type Command, type Result } from '@/server/engine';
import { answerTo, type Answer } from '../base/answers';
import type { Peer } from '../base/peer';
import { avp } from '../codec/avp';
import type { Avps } from '../codec/avps';
import { APPLICATION, AVP } from '../codec/dictionary';
import { DiameterError, RESULT } from '../codec/errors';
import { agreeFeatures, featureMask } from '../values/features';
import { readOrigin, requireText, stateIdOf } from '../values/ids';
import { readImsi } from '../values/subscription';
import { flowOf } from './commands';
import type { PcrfContext } from './context';
import { forgetCalls } from './endings';
import { FLOW_STATUS, readTraits, readWish, RX_RESULT, toComponent } from './media';
import { ACTION } from './notices';
import type { Call, Component, GxRecord } from './record';

/** TS 29.214 5.4.1: Releases 8 to 10, group communication, MCPTT, priority sharing and MCVideo; extended rates. */
const FEATURES = { 1: featureMask(0, 1, 4, 10, 17, 18, 22), 2: featureMask(1) };
const UPDATE_REQUEST = 1;
const RETRY_SECONDS = 30;
const [MOST_CALLS, MOST_COMPONENTS] = [64, 16];

/** An AAR becomes flows. The answer does not wait for the gateway: if that refuses, the application is told later. */
export async function authorise(context: PcrfContext, avps: Avps, from: Peer): Promise<Answer> {
  const echo = [avp(AVP.authApplicationId, APPLICATION.rx)];
  try {
    const callId = requireText(avps, AVP.sessionId);
    await inCallsTurn(context, callId, async () => {
      const id = context.registry.idOfCall(callId) ?? bind(context, avps).id;
      await context.registry.inTurn(id, async () => {
        const record = context.registry.get(id);
        if (!record || record.released || record.unmanaged) throw noSession();
        await admit(context, record, readCall(context, record, callId, avps, from));
      });
      context.reconcile(id);
    });
    return { outcome: RESULT.success, avps: [...echo, ...agreeFeatures(avps, FEATURES)] };
  } catch (error) {
    if (!(error instanceof DiameterError)) throw error;
    const mayRetry = error.outcome === RX_RESULT.temporarilyNotAuthorised;
    return answerTo(error, [...echo, mayRetry ? avp(AVP.retryInterval, RETRY_SECONDS) : undefined]);
  }
}

export async function terminate(context: PcrfContext, avps: Avps): Promise<Answer> {
  const { registry } = context;
  const callId = requireText(avps, AVP.sessionId);
  await inCallsTurn(context, callId, async () => {
    const record = registry.get(registry.idOfCall(callId) ?? '');
    if (record) await registry.revisit(record, (current) => forgetCalls(context, current, ({ id }) => id === callId));
    else if (!registry.takeAborted(callId)) throw new DiameterError(RESULT.unknownSession, 'There is no such session.');
  });
  return { outcome: RESULT.success };
}

/** An STR on the heels of its AAR must find the call. No session's id has a line break, so these turns are apart. */
function inCallsTurn({ registry }: PcrfContext, callId: string, work: () => Promise<void>): Promise<void> {
  return registry.inTurn(`\n${callId}`, work);
}

function noSession(): DiameterError {
  return new DiameterError(RX_RESULT.noSession, 'No Gx session has that address.');
}

/** By address. Where pools overlap, the IMSI and APN decide if the application gives them, and else the newest. */
function bind({ registry }: PcrfContext, avps: Avps): GxRecord {
  const addresses = [avps.get(AVP.framedIpAddress) ?? [], avps.get(AVP.framedIpv6Prefix) ?? []].flat();
  if (addresses.length === 0 && avps.get(AVP.rxRequestType) === UPDATE_REQUEST) {
    throw new DiameterError(RESULT.unknownSession, 'There is no such session.');
  }
  const [imsi, apn] = [readImsi(avps), avps.get(AVP.calledStationId)?.toLowerCase()];
  const holders = addresses
    .flatMap((address) => registry.holdersOf(address))
    .filter(({ ue, released }) => !released && ue === (imsi ?? ue));
  const record = holders.find((each) => each.apn?.toLowerCase() === apn) ?? holders[0];
  if (!record) throw noSession();
  return record;
}

function readCall({ settings }: PcrfContext, record: GxRecord, id: string, avps: Avps, from: Peer): Call {
  const before = record.calls.find((call) => call.id === id);
  const traits = readTraits(avps, before?.traits ?? {});
  const wishes = new Map(before?.components.map(({ number, wish }) => [number, wish]));
  for (const description of avps.all(AVP.mediaComponentDescription)) {
    const number = description.require(AVP.mediaComponentNumber);
    const wish = readWish(description, wishes.get(number));
    if (wish.flowStatus === FLOW_STATUS.removed) wishes.delete(number);
    else wishes.set(number, wish);
  }
  if (wishes.size > MOST_COMPONENTS || (!before && record.calls.length >= MOST_CALLS)) {
    throw new DiameterError(
      RX_RESULT.notAuthorised,
      `A session may have ${MOST_CALLS} calls of ${MOST_COMPONENTS} components each.`,
    );
  }
  const components = [...wishes].map(([number, wish]) => {
    const earlier = before?.components.find((component) => component.number === number);
    return toComponent(number, wish, earlier, { record, traits, settings });
  });
  // TS 29.214 5.3.13: only the first request subscribes for good.
  const asked = avps.all(AVP.specificAction);
  const actions = before?.actions ?? Object.values(ACTION).filter((action) => asked.includes(action));
  return { id, origin: readOrigin(avps, from), originStateId: stateIdOf(avps, from), actions, traits, components };
}

/** All of a request's components are admitted, or none is. */
async function admit({ registry }: PcrfContext, record: GxRecord, call: Call): Promise<void> {
  const before = record.calls.find(({ id }) => id === call.id)?.components ?? [];
  const among = (components: readonly Component[], { rule }: Component): Component | undefined =>
    components.find((each) => each.rule === rule);
  const asked = call.components.map((component): Command =>
    among(before, component) ? modify(component) : { op: 'request', session: record.id, ...flowOf(component) },
  );
  const ended = before.filter((component) => !among(call.components, component));
  // A flow that the engine has just dropped is the gateway's business by now, and no reason to refuse the rest.
  const isRefusal = ({ outcome, reason }: Result): boolean => outcome === 'refused' && reason !== 'UNKNOWN_FLOW';
  const admitted = { ...record, calls: [...record.calls.filter(({ id }) => id !== call.id), call] };

  const results = await registry.commit(record.id, [...ended.map(release), ...asked], (all) =>
    all.some(isRefusal) ? record : admitted,
  );
  const refusal = results.find(isRefusal);
  if (!refusal) return;

  const undo = call.components.map((component) => {
    const earlier = among(before, component);
    return earlier ? modify(earlier) : release(component);
  });
  const comeBack = ended.map((component): Command => ({ op: 'request', session: record.id, ...flowOf(component) }));
  await registry.commit(record.id, [...undo, ...comeBack], () => record);
  throw refusalOf(refusal);
}

function modify({ rule, arp, dlKbps, ulKbps }: Component): Command {
  return { op: 'modify', flow: rule, arp, dlKbps, ulKbps };
}

function release({ rule }: Component): Command {
  return { op: 'release', flow: rule };
}

function refusalOf({ reason, decisions: [decision] }: Result): DiameterError {
  if (!decision) return noSession();
  const isCongestion = reason === 'BARRED' || reason === 'NO_CAPACITY';
  const lasting = reason === 'INVALID_QOS' ? RX_RESULT.invalidService : RX_RESULT.notAuthorised;
  return new DiameterError(isCongestion ? RX_RESULT.temporarilyNotAuthorised : lasting, explainDecision(decision));
}

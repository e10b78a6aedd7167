import { pino } from 'pino';
import type { Timing } from '@/server/diameter/base/connection';
import { avp, optional, type AvpList } from '@/server/diameter/codec/avp';
import { APPLICATION, AVP, COMMAND } from '@/server/diameter/codec/dictionary';
import type { Message } from '@/server/diameter/codec/message';
import { Pcrf } from '@/server/diameter/pcrf/pcrf';
import { writeEcgi } from '@/server/diameter/values/location';
import { AMBR, GBR, readArp, readRates, writeArp, writeRates } from '@/server/diameter/values/qos';
import { writeImsi } from '@/server/diameter/values/subscription';
import { cellSchema, sessionOf, type CellInput } from '@/server/engine';
import { HEADROOM_ITSELF } from '@/server/services/access';
import { putCells } from '@/server/services/cells';
import { pcrfSettingsSchema } from '@/server/services/schemas/signalling';
import { scriptedPeer, testNode, type ScriptedPeer } from './diameter';
import { startTestServer, type TestServer } from './server';

export const [GATEWAY, APPLICATION_FUNCTION] = ['pgw.test', 'pcscf.test'];

/** A PCRF whose timing and settings the test chooses, with a gateway and an application connected. */
export async function startPcrf(timing: Partial<Timing> = {}) {
  const server = await startTestServer();
  await server.services.signalling.stop();
  const complaints: string[] = [];
  const logger = pino({ level: 'info' }, { write: (line) => void complaints.push(line) });
  const node = testNode('pcrf.test', { timing: { answerMs: 60_000, ...timing }, logger });
  const sent: Buffer[] = [];
  node.on('message', (direction, frame) => void (direction === 'out' && sent.push(Buffer.from(frame))));
  const pcrf = await Pcrf.start({ ...server.services, logger }, node, pcrfSettingsSchema.parse({}));
  node.setPeers([GATEWAY, APPLICATION_FUNCTION, 'other.test'].map((originHost) => ({ originHost })));
  await node.listen({ host: '127.0.0.1', port: 0 });
  const address = { originHost: 'pcrf.test', port: node.port };
  const gateway = await scriptedPeer(GATEWAY, APPLICATION.gx, address);
  const af = await scriptedPeer(APPLICATION_FUNCTION, APPLICATION.rx, address);
  const configure = (settings: object = {}) => pcrf.configure(pcrfSettingsSchema.parse(settings));
  const stop = async () => {
    await pcrf.stop();
    await Promise.all([gateway.node.stop(), af.node.stop(), server.stop()]);
  };
  return { ...viewOf(server), server, pcrf, node, address, gateway, af, sent, complaints, configure, stop };
}
export type TestPcrf = Awaited<ReturnType<typeof startPcrf>>;

let count = 0;

export function viewOf({ services }: TestServer) {
  const { runtime, db } = services;
  return {
    /** Of 10 Mbit/s each way, 1 of them for guarantees. Its id is its ECGI, unless another is given. */
    async addCell(more: Partial<CellInput> = {}) {
      const ecgi = `001-01-${String(++count).padStart(7, '0')}`;
      const rates = { dlKbps: 10_000, ulKbps: 10_000, gbrDlKbps: 1_000, gbrUlKbps: 1_000 };
      await putCells({ ...services, actor: HEADROOM_ITSELF }, [
        cellSchema.parse({ id: ecgi, ecgi, ...rates, ...more }),
      ]);
      return ecgi;
    },
    report: (cell: string, dlPct: number) => runtime.submit([{ op: 'report', cell, dlPct, ulPct: 10 }]),
    session: (id: string) =>
      runtime.read(({ ueBySession }) => {
        const ue = ueBySession.get(id);
        return ue && { ...sessionOf(ue, id), cell: ue.cell.config };
      }),
    statuses: async (session: string) =>
      (await db.gatewayAction.findMany({ where: { session }, orderBy: { id: 'asc' } })).map(({ status }) => status),
  };
}

export function newUe() {
  count += 1;
  return {
    id: `pgw.test;${count}`,
    imsi: `00101${String(count).padStart(10, '0')}`,
    ip: `10.45.${count >> 8}.${count & 255}`,
  };
}
export type TestUe = ReturnType<typeof newUe>;

export function ccr(gateway: ScriptedPeer, id: string, type: number, number: number, avps: AvpList = []) {
  const head = [avp(AVP.ccRequestType, type), avp(AVP.ccRequestNumber, number)];
  return gateway.ask(COMMAND.creditControl, id, [...head, ...avps]);
}

export const at = (ecgi: string) => avp(AVP.userLocationInfo, writeEcgi(ecgi));

/** On QCI 9, subscribed to 50 Mbit/s down and 20 up. `more` comes first, so it overrides the rest. */
export async function attach(
  gateway: ScriptedPeer,
  ecgi?: string,
  { level = 9, ue = newUe(), more = [] as AvpList } = {},
) {
  const answer = await ccr(gateway, ue.id, 1, 0, [
    ...more,
    writeImsi(ue.imsi),
    avp(AVP.framedIpAddress, ue.ip),
    avp(AVP.calledStationId, 'internet'),
    ecgi === undefined ? undefined : at(ecgi),
    avp(AVP.qosInformation, writeRates({ dlKbps: 50_000, ulKbps: 20_000 }, AMBR)),
    avp(AVP.defaultEpsBearerQos, [
      avp(AVP.qosClassIdentifier, 9),
      writeArp({ level, canPreempt: false, vulnerable: true }),
    ]),
  ]);
  return { ...ue, answer };
}

export const MEDIA = { audio: 0, video: 1, data: 2 };

export function media(
  { ip }: TestUe,
  { number = 1, type = MEDIA.audio, kbps = 40, port = 5_000, more = [] as AvpList } = {},
) {
  return avp(AVP.mediaComponentDescription, [
    avp(AVP.mediaComponentNumber, number),
    ...more,
    avp(AVP.mediaSubComponent, [
      avp(AVP.flowNumber, 1),
      avp(AVP.flowDescription, `permit in 17 from ${ip} ${port} to 192.0.2.1 6000`),
    ]),
    avp(AVP.mediaType, type),
    avp(AVP.maxRequestedBandwidthDl, kbps * 1_000),
    avp(AVP.maxRequestedBandwidthUl, kbps * 1_000),
  ]);
}

export async function call(af: ScriptedPeer, ue: TestUe, avps: AvpList = [media(ue)], id = `pcscf.test;${++count}`) {
  return { id, answer: await af.ask(COMMAND.aa, id, [optional(AVP.framedIpAddress, ue.ip || undefined), ...avps]) };
}

export function hangUp(af: ScriptedPeer, id: string) {
  return af.ask(COMMAND.sessionTermination, id, [avp(AVP.terminationCause, 1)]);
}

export function ruleReport(name: string, status: number) {
  const failure = optional(AVP.ruleFailureCode, status === 1 ? 10 : undefined);
  return avp(AVP.chargingRuleReport, [avp(AVP.chargingRuleName, name), avp(AVP.pccRuleStatus, status), failure]);
}

/** What a RAR or a CCA asks of a gateway. */
export function policyIn({ avps }: Message) {
  const [ambr, defaultQos] = [avps.get(AVP.qosInformation), avps.get(AVP.defaultEpsBearerQos)];
  const installed = (avps.get(AVP.chargingRuleInstall)?.all(AVP.chargingRuleDefinition) ?? []).map((rule) => {
    const qos = rule.require(AVP.qosInformation);
    return {
      name: rule.require(AVP.chargingRuleName),
      qci: qos.get(AVP.qosClassIdentifier),
      level: readArp(qos)?.level,
      gbrKbps: readRates(qos, GBR).dlKbps,
      gcs: rule.get(AVP.gcsIdentifier),
      filters: rule
        .all(AVP.flowInformation)
        .map((flow) => [flow.get(AVP.flowDescription), flow.get(AVP.flowDirection)]),
    };
  });
  return {
    installed,
    removed: avps.get(AVP.chargingRuleRemove)?.all(AVP.chargingRuleName) ?? [],
    ambr: ambr && readRates(ambr, AMBR),
    defaultLevel: defaultQos && readArp(defaultQos)?.level,
    releaseCause: avps.get(AVP.sessionReleaseCause),
  };
}

export async function nextPolicy(gateway: ScriptedPeer, { id }: TestUe) {
  return policyIn(await gateway.inbox(id).next());
}

/** A call whose first rule has reached the gateway. */
export async function connectedCall({ af, gateway }: Pick<TestPcrf, 'af' | 'gateway'>, ue: TestUe, avps?: AvpList) {
  const { id } = await call(af, ue, avps);
  const policy = await nextPolicy(gateway, ue);
  return { id, policy, rule: policy.installed[0]!.name };
}

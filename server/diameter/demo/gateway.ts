import { setTimeout as sleep } from 'node:timers/promises';
import type { Rates } from '@/server/engine';
import type { Answer } from '../base/answers';
import type { DiameterNode } from '../base/node';
import type { Destination } from '../base/routing';
import { avp, type Avp, type AvpList } from '../codec/avp';
import type { Avps } from '../codec/avps';
import { APPLICATION, AVP, COMMAND } from '../codec/dictionary';
import { DiameterError, RESULT } from '../codec/errors';
import type { Message } from '../codec/message';
import { featureMask, writeFeatures } from '../values/features';
import { writeEcgi } from '../values/location';
import { AMBR, readRates, writeArp, writeRates } from '../values/qos';
import { writeImsi } from '../values/subscription';
import { bindBearers, readQos, readRule, type GatewayBearer, type GatewayRule, type Qos } from './bearers';
import { granted, LOGOUT } from './client';

const REQUEST_TYPE = { initial: 1, update: 2, termination: 3 } as const;
const TRIGGER = { cellChanged: 27, resourcesAllocated: 22 } as const;
const [NETWORK_REQUESTS_SUPPORTED, EPS, EUTRAN, RULE_ACTIVE] = [1, 5, 1004, 0];
/** A silent gateway does answer in the end, long after the PCRF has given up, so that its link does not fill. */
const SILENCE_MS = 60_000;

export interface Attachment extends Qos {
  readonly imsi: string;
  readonly apn: string;
  readonly ip: string;
  readonly ecgi: string;
  readonly ambr: Rates;
}

export interface GatewaySession {
  readonly id: string;
  readonly rules: Map<string, GatewayRule>;
  pcrf: Destination;
  requests: number;
  defaultQos: Qos;
  ambr: Rates;
}

/** What a gateway does with a RAR. */
export type Conduct = 'obey' | 'refuse' | 'stay silent';

/** The Gx end of a packet gateway: it opens sessions at a PCRF, and keeps the rules and limits that it is given. */
export class SimulatedGateway {
  readonly sessions = new Map<string, GatewaySession>();
  conduct: (request: Avps) => Conduct = () => 'obey';

  /** Before the node has peers. */
  constructor(
    private readonly node: DiameterNode,
    private readonly pcrf: Destination,
  ) {
    const reAuth = ({ avps }: Message): Answer | Promise<Answer> => this.reAuthorise(avps);
    node.serve({ id: APPLICATION.gx, handlerFor: (command) => (command === COMMAND.reAuth ? reAuth : undefined) });
  }

  /** Undefined unless the PCRF agrees. */
  async attach(attachment: Attachment): Promise<GatewaySession | undefined> {
    const { qci, arp, ambr } = attachment;
    const id = this.node.newSessionId();
    const session: GatewaySession = {
      id,
      rules: new Map(),
      pcrf: this.pcrf,
      requests: 0,
      defaultQos: { qci, arp },
      ambr,
    };
    // A RAR may come in the same read as the answer.
    this.sessions.set(id, session);
    const answer = await this.ask(session, REQUEST_TYPE.initial, describeAttachment(attachment));
    if (!answer) return void this.sessions.delete(id);
    session.pcrf = { realm: this.pcrf.realm, host: answer.avps.get(AVP.originHost) };
    return session;
  }

  /** False unless the PCRF has taken note. */
  async move(session: GatewaySession, ecgi: string): Promise<boolean> {
    const change = [avp(AVP.eventTrigger, TRIGGER.cellChanged), avp(AVP.userLocationInfo, writeEcgi(ecgi))];
    return (await this.ask(session, REQUEST_TYPE.update, change)) !== undefined;
  }

  async detach(session: GatewaySession): Promise<void> {
    if (this.sessions.delete(session.id))
      await this.ask(session, REQUEST_TYPE.termination, [avp(AVP.terminationCause, LOGOUT)]);
  }

  bearersOf({ defaultQos, rules }: GatewaySession): GatewayBearer[] {
    return bindBearers(defaultQos, [...rules.values()]);
  }

  private ask(session: GatewaySession, type: number, avps: AvpList): Promise<Message | undefined> {
    return granted(this.node, {
      application: APPLICATION.gx,
      command: COMMAND.creditControl,
      sessionId: session.id,
      to: session.pcrf,
      avps: [
        avp(AVP.authApplicationId, APPLICATION.gx),
        avp(AVP.ccRequestType, type),
        avp(AVP.ccRequestNumber, session.requests++),
        avp(AVP.originStateId, this.node.identity.originStateId),
        ...avps,
      ],
    });
  }

  private reAuthorise(request: Avps): Answer | Promise<Answer> {
    const session = this.sessions.get(request.require(AVP.sessionId));
    if (!session) throw new DiameterError(RESULT.unknownSession, 'There is no such session.');
    const conduct = this.conduct(request);
    if (conduct === 'refuse') throw new DiameterError(RESULT.unableToComply, 'The bearer could not be changed.');
    if (conduct === 'stay silent') return sleep(SILENCE_MS, { outcome: RESULT.tooBusy }, { ref: false });

    const allocated = provision(session, request);
    // What follows from a RAR is sent after its answer.
    if (request.has(AVP.sessionReleaseCause)) setImmediate(() => void this.detach(session));
    else if (allocated.length > 0) setImmediate(() => this.reportAllocation(session, allocated));
    return { outcome: RESULT.success };
  }

  private reportAllocation(session: GatewaySession, rules: readonly string[]): void {
    if (!this.sessions.has(session.id)) return;
    const names = rules.map((name) => avp(AVP.chargingRuleName, name));
    void this.ask(session, REQUEST_TYPE.update, [
      avp(AVP.eventTrigger, TRIGGER.resourcesAllocated),
      avp(AVP.chargingRuleReport, [...names, avp(AVP.pccRuleStatus, RULE_ACTIVE)]),
    ]);
  }
}

/** What a CCR-I says of its session. */
function describeAttachment({ imsi, apn, ip, ecgi, qci, arp, ambr }: Attachment): Avp[] {
  return [
    writeImsi(imsi),
    writeFeatures(1, featureMask(0, 1, 3, 25)),
    avp(AVP.networkRequestSupport, NETWORK_REQUESTS_SUPPORTED),
    avp(AVP.framedIpAddress, ip),
    avp(AVP.ipCanType, EPS),
    avp(AVP.ratType, EUTRAN),
    avp(AVP.qosInformation, writeRates(ambr, AMBR)),
    avp(AVP.defaultEpsBearerQos, [avp(AVP.qosClassIdentifier, qci), writeArp(arp)]),
    avp(AVP.userLocationInfo, writeEcgi(ecgi)),
    avp(AVP.calledStationId, apn),
  ];
}

/** Returns the new rules of whose allocation the PCRF wants to hear. */
function provision(session: GatewaySession, request: Avps): string[] {
  const { rules, ambr } = session;
  for (const removal of request.all(AVP.chargingRuleRemove)) {
    for (const name of removal.all(AVP.chargingRuleName)) rules.delete(name);
  }
  const allocated = [];
  for (const install of request.all(AVP.chargingRuleInstall)) {
    for (const rule of install.all(AVP.chargingRuleDefinition).map(readRule)) {
      if (!rules.has(rule.name) && install.has(AVP.resourceAllocationNotification)) allocated.push(rule.name);
      rules.set(rule.name, rule);
    }
  }
  const [defaultQos, limits] = [request.get(AVP.defaultEpsBearerQos), request.get(AVP.qosInformation)];
  if (defaultQos) session.defaultQos = readQos(defaultQos);
  const { dlKbps = ambr.dlKbps, ulKbps = ambr.ulKbps } = limits ? readRates(limits, AMBR) : {};
  session.ambr = { dlKbps, ulKbps };
  return allocated;
}

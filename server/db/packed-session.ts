import { arpCode, arpOfCode, type Bearer, type Flow, type Session } from '@/server/engine';

// Nearly every command rewrites a session, so it is stored as JSON without its field names.
// Later releases read these back: a new field goes into the object at the end, and is optional.

type Terms = [qci: number, arp: number, dlKbps: number, ulKbps: number, since: number];

type PackedSession = [
  ue: string,
  terms: Terms,
  bearers: PackedBearer[],
  rest: Pick<Session, 'apn' | 'ip' | 'estimatedDemand' | 'lastResortKbps' | 'reported'>,
];

type PackedBearer = [
  serial: number,
  id: number,
  gbr: boolean,
  terms: Terms,
  flows: PackedFlow[],
  rest: Pick<Bearer, 'sharingId' | 'capKbps' | 'reportedCapKbps' | 'spared'>,
];

type PackedFlow = [id: string, terms: Terms, rest: Pick<Flow, 'sharingId' | 'service' | 'ownBearer'>];

/** It holds no line break. */
export function packSession(session: Session): string {
  const { ue, bearers, apn, ip, estimatedDemand, lastResortKbps, reported } = session;
  const rest = { apn, ip, estimatedDemand, lastResortKbps, reported };
  return JSON.stringify([ue, termsOf(session), bearers.map(packBearer), rest] satisfies PackedSession);
}

function packBearer(bearer: Bearer): PackedBearer {
  const { serial, id, gbr, flows, sharingId, capKbps, reportedCapKbps, spared } = bearer;
  return [serial, id, gbr, termsOf(bearer), flows.map(packFlow), { sharingId, capKbps, reportedCapKbps, spared }];
}

function packFlow(flow: Flow): PackedFlow {
  const { id, sharingId, service, ownBearer } = flow;
  return [id, termsOf(flow), { sharingId, service, ownBearer }];
}

function termsOf({ qci, arp, dlKbps, ulKbps, since }: Session | Bearer | Flow): Terms {
  return [qci, arpCode(arp), dlKbps, ulKbps, since];
}

export function unpackSession(id: string, text: string): Session {
  const [ue, [qci, code, dlKbps, ulKbps, since], packed, rest] = JSON.parse(text) as PackedSession;
  const { apn, ip, estimatedDemand, lastResortKbps, reported } = rest;
  const arp = arpOfCode(code);
  const bearers = packed.map((bearer, index) => unpackBearer(bearer, ue, id, index === 0));
  return { id, ue, qci, arp, dlKbps, ulKbps, apn, ip, estimatedDemand, lastResortKbps, reported, since, bearers };
}

function unpackBearer(packed: PackedBearer, ue: string, session: string, isDefault: boolean): Bearer {
  const [serial, id, gbr, [qci, code, dlKbps, ulKbps, since], flows, rest] = packed;
  return {
    ue,
    session,
    id,
    serial,
    qci,
    gbr,
    arp: arpOfCode(code),
    isDefault,
    sharingId: rest.sharingId,
    dlKbps,
    ulKbps,
    flows: flows.map(unpackFlow),
    since,
    capKbps: rest.capKbps,
    reportedCapKbps: rest.reportedCapKbps,
    spared: rest.spared,
  };
}

function unpackFlow([id, [qci, code, dlKbps, ulKbps, since], { sharingId, service, ownBearer }]: PackedFlow): Flow {
  return { id, qci, arp: arpOfCode(code), dlKbps, ulKbps, sharingId, service, ownBearer, since };
}

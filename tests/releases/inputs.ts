// What scripts/release-fixture.ts gives the product, and so what each stored release must still hold.
// Those files were made from these values: add to them, and never change one.

export const CELL = {
  id: 'Plaça 1/A',
  ecgi: '001-01-0000001',
  dlKbps: 10_000,
  ulKbps: 5_000,
  gbrDlKbps: 2_000,
  gbrUlKbps: 1_000,
  policy: 'match day',
};
export const NR_CELL = {
  id: 'Harbour NR',
  dlKbps: 100_000,
  ulKbps: 100_000,
  gbrDlKbps: 50_000,
  gbrUlKbps: 50_000,
  policy: '5g',
};

const qci = [
  { qci: 1, resourceType: 'GBR', priority: 2, rlcMode: 'UM', service: 'Voice' },
  { qci: 9, resourceType: 'NON_GBR', priority: 9, rlcMode: 'AM', service: 'Web' },
];
const level = { level: 1, enterPct: 80, exitPct: 75, resourceTypes: ['NON_GBR'] };
export const POLICY_VERSIONS = [14, 12].map((arpThreshold) => ({ qci, levels: [{ ...level, arpThreshold }] }));

const web = { op: 'attach', cell: CELL.id, qci: 9, dlKbps: 2_000 };
export const KEPT = { ...web, session: 'kept', ue: '001010000000001', arp: { level: 8 } };
export const SHED = { ...web, session: 'shed', ue: '001010000000002', arp: { level: 13 } };
export const CALL = { op: 'request', flow: 'call', session: KEPT.session, qci: 1, arp: { level: 5 }, dlKbps: 40 };
/** Level 1 may drop SHED alone, which frees 20%. */
export const REPORT = { op: 'report', cell: CELL.id, dlPct: 90, ulPct: 10 };

export const CONNECT = {
  op: 'connect',
  session: 'plane',
  ue: '001010000000003',
  cell: NR_CELL.id,
  dataNetwork: 'internet',
  ip: '10.45.0.3',
};
export const VIDEO = { op: 'requestPolicy', session: CONNECT.session, flow: 'video', policy: 'Video call' };
export const FILTER = { protocol: 17, remotePort: 3_478 };

export const GX_UE = { id: 'pgw.test;release', imsi: '001010000000004', ip: '10.45.0.4' };
export const RX_SESSION = 'pcscf.test;release';

export const PERSON = { name: 'Night shift', email: 'night@noc.example', role: 'operator' } as const;
export const PERSON_PASSWORD = 'the password in the stored releases';
export const TOKEN_NAME = 'Wall display';

export const KPI_FILE = { name: 'monday.csv', cell: 'Old town', from: Date.UTC(2026, 0, 5), loads: [40, 85, 60] };
export const CAPTURE_NAME = 'voice-call.pcap';
export const LAB_RUN = { story: 'radio', seed: 7 } as const;
export const [FEED_NAME, RECEIVER_NAME] = ['ran', 'pager'];

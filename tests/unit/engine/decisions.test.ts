import { describe, expect, test } from 'vitest';
import { activatePolicy, describeRow, explainDecision, explainUnrelieved, isCritical } from '@/server/engine';
import { levelRowSchema, Rulebook, type Result } from '@/server/engine';
import { imsi, LEVELS, policyWith, QCIS, smallNetwork } from './fixture';

const sentences = (result: Result) => result.decisions.map(explainDecision);
const URGENT = { qci: 65, arp: { level: 2, canPreempt: true } };

describe('shedding', () => {
  test('each drop carries the load, level, policy version, row, rank and what it freed', () => {
    const { network, attach, send } = smallNetwork();
    activatePolicy(network, new Rulebook({ name: 'default', version: 7 }, policyWith()));
    attach(1, { arp: { level: 14 }, dlKbps: 800 });
    attach(2, { arp: { level: 12 }, dlKbps: 1_000, ulKbps: 50 });
    attach(3, { arp: { level: 10 }, dlKbps: 2_000 });

    // 92% less 8% is below level 2's exit, so UE 3 is out of reach by the second drop.
    const result = send({ op: 'report', cell: 'c1', dlPct: 92, ulPct: 30, at: '2026-01-31T08:00:00Z' });
    const shared = { cause: 'CONGESTION', load: { pct: 92, direction: 'DL' }, cellLevel: 2 };
    expect(result.decisions).toMatchObject([
      {
        ...{ kind: 'DROP', at: Date.UTC(2026, 0, 31, 8), cell: 'c1', policy: { name: 'default', version: 7 } },
        subject: { bearer: `${imsi(1)}/5`, service: 'Web', wholeSession: true, dlKbps: 800, critical: false },
        facts: { ...shared, row: LEVELS[1], rank: 1, candidates: 3, estimatedBeforePct: 92, estimatedAfterPct: 84 },
      },
      { facts: { ...shared, row: LEVELS[0], rank: 2, candidates: 2, estimatedBeforePct: 84, estimatedAfterPct: 74 } },
    ]);
    expect(result.assessment).toMatchObject({ previousLevel: 0, remainingLevel: 0, remainingPct: 74 });
    expect(sentences(result)).toEqual([
      'Downlink load 92% put c1 at level 2. Policy default v7 lets level 2 drop non-GBR bearers of ARP 10 or worse ' +
        'and QCI priority 6 or worse. This one, ARP 14, was first of 3 candidates and freed 800 kbit/s down. ' +
        'It was a default bearer, so its session ended.',
      'Downlink load 92% had c1 at level 2. Shedding had eased it to about 84%, which is level 1. ' +
        'Policy default v7 lets level 1 drop non-GBR bearers of ARP 12 or worse. This one, ARP 12, was second of 2 ' +
        'candidates and freed 1 Mbit/s down and 50 kbit/s up. It was a default bearer, so its session ended.',
    ]);
  });

  test('a load between exit and enter keeps the level, and the busier direction is named', () => {
    const { attach, report } = smallNetwork({ levels: [{ ...LEVELS[0], barNew: false }] });
    report(20, 95);
    attach(1, { arp: { level: 12 }, ulKbps: 500 });
    expect(sentences(report(20, 77))[0]).toMatch(/^Uplink load 77% kept c1 at level 1\..* was the only candidate/);
  });

  test('a missed target says where the cell is left, and why', () => {
    const { attach, report } = smallNetwork();
    attach(1, { arp: { level: 10 }, dlKbps: 800 });
    expect(report(92)).toMatchObject({
      ...{ level: 2, unrelieved: 'NO_CANDIDATES' },
      assessment: { remainingLevel: 1, remainingPct: 84 },
    });
    expect(explainUnrelieved('NO_CANDIDATES', 2)).toBe('Shedding stops at level 2: nothing left matches.');
    expect(explainUnrelieved('DROP_LIMIT', 1)).toBe('Shedding stops at level 1: one report may drop no more.');
  });

  test('the estimate stops at 0% when more was expected of a bearer than was measured', () => {
    const { attach, report } = smallNetwork();
    attach(1, { arp: { level: 12 }, dlKbps: 9_000, ulKbps: 9_000 });
    expect(report(80, 80).assessment?.remainingPct).toBe(0);
  });

  test('an estimate that lands exactly on the exit is still at that level, whatever floating point makes of it', () => {
    const { attach, report } = smallNetwork();
    attach(1, { arp: { level: 12 }, dlKbps: 5_320 });
    expect(128.2 - 53.2).toBeLessThan(75);
    expect(report(128.2).assessment).toMatchObject({ remainingLevel: 1, remainingPct: 75 });
  });

  test('ranks beyond the third are in figures', () => {
    const { attach, report } = smallNetwork();
    for (let ue = 1; ue <= 23; ue++) attach(ue, { arp: { level: 12 }, dlKbps: 1 });
    const places = sentences(report(80)).map((sentence) => /was (\w+) of 23/.exec(sentence)?.[1]);
    expect([3, 4, 11, 12, 21, 22, 23].map((rank) => places[rank - 1]).join()).toBe(
      'third,4th,11th,12th,21st,22nd,23rd',
    );
  });
});

describe('admission', () => {
  test('a victim names who displaced it, and keeps its rank when an earlier pick is spared', () => {
    const { attach, request } = smallNetwork();
    attach(1);
    attach(2);
    request(1, 'small', { arp: { level: 14 }, dlKbps: 100 });
    request(1, 'large', { arp: { level: 12 }, dlKbps: 800 });

    const result = request(2, 'urgent', { ...URGENT, dlKbps: 400, service: 'Emergency call' });
    const displacedBy = { bearer: `${imsi(2)}/6`, flows: ['urgent'], critical: true };
    expect(result.decisions).toMatchObject([
      { subject: { flows: ['large'] }, facts: { displacedBy, shortfall: { dlKbps: 300, ulKbps: 0 }, rank: 2 } },
      { kind: 'ADMISSION', facts: { cause: 'PREEMPTED_OTHERS', displaced: 1 } },
    ]);
    expect(sentences(result)).toEqual([
      'The GBR budget of c1 was short by 300 kbit/s down for Emergency call at ARP 2, which may pre-empt GBR bearers ' +
        'of a worse ARP. This one, ARP 12, was second of 2 candidates and freed 800 kbit/s down.',
      'Emergency call at ARP 2 was admitted in c1. The GBR budget had too little left, so 1 bearer of a worse ARP gave way.',
    ]);
  });

  test('sharing is explained, whether the flow joins a bearer or only its priority', () => {
    const { attach, request } = smallNetwork();
    attach(1);
    request(1, 'patrol', { qci: 65, arp: { level: 6 }, sharingId: 'team', dlKbps: 400 });
    expect(sentences(request(1, 'alert', { ...URGENT, sharingId: 'team' }))).toEqual([
      'Push-to-talk at ARP 2 was admitted in c1. It needed no new bearer: it shares one with 1 other flow, at ARP 2.',
    ]);

    request(1, 'call', { qci: 1, arp: { level: 8 }, dlKbps: 500 });
    expect(sentences(request(1, 'camera', { sharingId: 'team' }))[1]).toContain(
      'Video call at ARP 11 was admitted in c1. Priority sharing raised it to ARP 2.',
    );
  });

  test('a routine admission, and a command that names nothing live, record no decision', () => {
    const { attach, request } = smallNetwork();
    expect([attach(1), request(1, 'call'), request(2, 'stray')].flatMap(sentences)).toEqual([]);
  });

  test.each([
    [65, 15, true],
    [69, 15, true],
    [9, 3, true],
    [9, 4, false],
    [66, 4, false],
  ])('QCI %i at ARP %i is critical: %s', (qci, level, critical) => {
    expect(isCritical({ qci, arp: { level, canPreempt: false, vulnerable: true } })).toBe(critical);
  });
});

describe('refusals', () => {
  const short = 'The GBR budget of c1 was short by 700 kbit/s down.';
  const big = (level: number, canPreempt = true) => ({ qci: 1, arp: { level, canPreempt }, dlKbps: 1_200 });

  test.each([
    [{ preemption: false }, big(2), `${short} Policy default v1 has pre-emption switched off.`],
    [{}, big(2, false), `${short} This one, ARP 2, is not allowed to pre-empt others.`],
    [{}, big(11), `${short} No vulnerable GBR bearer there was worse than this one's ARP 11.`],
    [
      {},
      big(2),
      `${short} Vulnerable GBR bearers worse than this one's ARP 2 held only 500 kbit/s down, so none was dropped.`,
    ],
    [{}, { qci: 200 }, 'Policy default v1, which governs c1, has no QCI 200.'],
    [{}, { dlKbps: 0 }, 'QCI 2 guarantees a rate, but the flow asked for none in either direction.'],
    [
      { maxBearersPerUe: 2 },
      { qci: 8 },
      'It needed a bearer of its own. Policy default v1 allows 2 bearers per UE, and this UE had none to spare.',
    ],
    [
      { maxUmBearersPerUe: 1 },
      { qci: 1 },
      'It needed a bearer of its own. Policy default v1 allows 1 UM bearer per UE, and this UE had none to spare.',
    ],
  ])('under %j, a request for %j', (policy, fields, sentence) => {
    const { attach, request } = smallNetwork(policy);
    attach(1);
    request(1, 'held', { dlKbps: 500 });
    const result = request(1, 'new', fields);
    expect(result.decisions).toMatchObject([{ kind: 'REFUSAL', subject: { bearer: null, flows: ['new'] } }]);
    expect(sentences(result)).toEqual([sentence]);
  });

  test('an attach', () => {
    const { attach, report } = smallNetwork();
    attach(1);
    report(81.29);
    expect(
      [attach(2, { qci: 1 }), attach(1, { session: 'ims', cell: 'c2' }), attach(2, { arp: { level: 13 } })].flatMap(
        sentences,
      ),
    ).toEqual([
      'A default bearer cannot be GBR, and QCI 1 is.',
      'The UE is in c1, so it cannot attach in c2 without a handover.',
      'Downlink load 81.2% had c1 at level 1. Policy default v1 bars new non-GBR bearers of ARP 12 or worse at that ' +
        'level. This one would have had ARP 13.',
    ]);
  });
});

describe('handover', () => {
  const without = (qci: number) => ({ qci: QCIS.filter((row) => row.qci !== qci) });

  test.each([
    [{}, ['The GBR budget of c2 was short by 200 kbit/s down. This one, ARP 11, is not allowed to pre-empt others.']],
    [{ maxUmBearersPerUe: 0 }, ['Policy other v1 allows no UM bearers.']],
    [without(2), ['Policy other v1 applies there, and has no GBR QCI 2.']],
    [
      without(9),
      [
        "Policy other v1 applies there, and cannot carry the default bearer of this one's session.",
        'Policy other v1 applies there, and has no non-GBR QCI 9.',
      ],
    ],
  ])('case %#: a lost bearer says what stood in its way', (other, reasons) => {
    const { attach, request, send } = smallNetwork({}, other);
    attach(1);
    request(1, 'call', { dlKbps: 600 });
    attach(2, { cell: 'c2', qci: 8 });
    request(2, 'resident', { qci: 1, dlKbps: 600 });
    expect(sentences(send({ op: 'handover', ue: imsi(1), cell: 'c2' }))).toEqual(
      reasons.map((reason) => `The UE moved from c1 to c2. ${reason}`),
    );
  });
});

test.each([
  [{ resourceTypes: ['GBR'], arpThreshold: 15 }, 'GBR bearers of ARP 15'],
  [{ resourceTypes: ['GBR', 'NON_GBR'], arpThreshold: 1 }, 'bearers of any ARP'],
  [{ services: ['Web', 'Video'] }, 'non-GBR bearers of ARP 12 or worse that carry Web or Video'],
])('the row %j reads "%s"', (changes, words) => {
  expect(describeRow(levelRowSchema.parse({ ...LEVELS[0], ...changes }))).toBe(words);
});

test('time never goes back, and a time without an offset is UTC', () => {
  const { network, send } = smallNetwork();
  for (const at of ['2026-01-31T08:00:00', '2026-01-31T08:30:00+01:00']) send({ op: 'report', cell: 'c1', at });
  expect(network.now).toBe(Date.UTC(2026, 0, 31, 8));
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '@/lib/input-error';
import {
  addFilters,
  classify,
  covers,
  decodeTft,
  DEFAULT_LEARNING,
  encodeTft,
  explainMatch,
  filtersOn,
  learn,
  learnFromFilter,
  narrowness,
  operationsFor,
  overlaps,
  parseRule,
  printRules,
  type Templates,
  toPacket,
} from '@/server/filters';
import {
  anyComponents,
  anyDirection,
  anyPacket,
  anySpec,
  naiveClassify,
  naiveMatch,
  reversed,
  uplink,
} from '../../support/filters';

const check = (property, numRuns: number) => fc.assert(property, { seed: 24_008, numRuns });
const anyTemplate = fc
  .array(anySpec, { minLength: 1, maxLength: 16, size: 'max' })
  .map((filters) => addFilters([], { bearer: 6, origin: 'written', filters }));

test('the compiled classifier and its explanation agree with a naive one', () => {
  const packets = fc.array(fc.tuple(anyPacket, anyDirection), { minLength: 20 });
  const property = fc.property(anyTemplate, packets, (templates, cases) => {
    for (const [packet, direction] of cases) {
      const expected = naiveClassify(templates, packet, direction);
      expect(classify(templates, toPacket(packet), direction)).toBe(expected);
      expect(explainMatch(templates, toPacket(packet), direction).filter).toBe(expected);
    }
  });
  check(property, 100);
});

test('no packet contradicts what is said of two filters', () => {
  const property = fc.property(
    anyComponents,
    anyComponents,
    fc.array(anyPacket, { minLength: 10 }),
    (a, b, packets) => {
      if (covers(a, b) && !covers(b, a)) expect(narrowness(b)).toBeGreaterThan(narrowness(a));
      for (const packet of packets.filter((each) => naiveMatch(b, each, 'downlink')))
        expect(naiveMatch(a, packet, 'downlink') ? overlaps(a, b) : !covers(a, b)).toBe(true);
    },
  );
  check(property, 400);
});

const FLOWS = ['192.0.2.1', '192.0.2.130', '2001:db8::1'].flatMap((remote) =>
  [0, 443, 5000].flatMap((far) =>
    [443, 5000, 65_535].flatMap((near) => [6, 17].map((protocol) => uplink(remote, far, near, protocol))),
  ),
);
const REPLIES = FLOWS.map((flow) => toPacket(reversed(flow)));
const bearersOfReplies = (templates: Templates) =>
  REPLIES.map((reply) => classify(templates, reply, 'downlink')?.bearer);
const anyBearer = fc.constantFrom(6, 7);
const anyWriting = fc.tuple(anyBearer, anySpec, fc.constantFrom(3, 250, 253, 255));

function expectSound(templates: Templates, fixed: Templates, slots: number) {
  const precedences = templates.map(({ precedence }) => precedence);
  expect(precedences).toEqual([...new Set(precedences)].sort((a, b) => a - b));
  expect(templates.filter(({ origin }) => origin !== 'learnt')).toEqual(fixed);
  const learnt = templates.filter(({ origin }) => origin === 'learnt').map(({ components }) => components);
  expect(
    learnt.some((wide, at) => learnt.slice(at + 1).some((narrow) => covers(wide, narrow) && !covers(narrow, wide))),
  ).toBe(false);
  for (const bearer of [6, 7]) {
    const ids = filtersOn(templates, bearer).map(({ id }) => id);
    expect(ids.length <= slots && new Set(ids).size === ids.length && ids.every((id) => id < 16)).toBe(true);
  }
}

test('learning keeps to the limits, and a merge never loses a packet or moves it to another bearer', () => {
  const seen = new Set<string>();
  const property = fc.property(
    fc.uniqueArray(anyWriting, { maxLength: 2, selector: ([, , precedence]) => precedence }),
    fc.record({ slots: fc.constantFrom(2, 3, 4, 16), protocolOnly: fc.boolean() }),
    fc.array(fc.tuple(anyBearer, fc.nat(FLOWS.length - 1)), { minLength: 30, maxLength: 60 }),
    (writings, chosen, packets) => {
      const fixed = writings.reduce<Templates>(
        (all, [bearer, spec, precedence]) =>
          addFilters(all, { bearer, origin: 'written', filters: [{ ...spec, precedence }] }),
        [],
      );
      let templates = fixed;
      for (const [bearer, flow] of packets) {
        const before = bearersOfReplies(templates);
        const next = learn(templates, bearer, toPacket(FLOWS[flow]), { ...DEFAULT_LEARNING, ...chosen }, 0);
        const after = bearersOfReplies(next.templates);
        const isLearnt = next.step.kind === 'added' || next.step.kind === 'merged';
        // Only the flow that was just seen may change bearer.
        const expected = before.map((was, at) => (at === flow && isLearnt ? bearer : (was ?? after[at])));
        expect(after.join()).toBe(expected.join());
        if (!isLearnt) expect(next.templates).toBe(templates);
        templates = next.templates;
        if (isLearnt) expectSound(templates, fixed, chosen.slots);
        seen.add(next.step.kept ?? next.step.reason ?? next.step.kind);
      }
    },
  );
  check(property, 100);
  expect([...seen]).toEqual(
    expect.arrayContaining(['remoteAddressAndLocalPort', 'localPort', 'protocol', 'wouldTakeFromAnotherBearer']),
  );
});

test('reported filters keep to the limits too, lose no packet, and can be encoded', () => {
  const reports = fc.array(fc.tuple(anyBearer, anyComponents), { minLength: 20 });
  const property = fc.property(reports, fc.constantFrom(2, 4), (all, slots) => {
    let templates: Templates = [];
    for (const [bearer, components] of all) {
      const before = bearersOfReplies(templates);
      ({ templates } = learnFromFilter(templates, bearer, components, { ...DEFAULT_LEARNING, slots }, 0));
      expect(bearersOfReplies(templates).every((now, at) => now === before[at] || now === bearer)).toBe(true);
      expectSound(templates, [], slots);
    }
    expect(() => operationsFor(filtersOn(templates, 6)).map(encodeTft)).not.toThrow();
  });
  check(property, 40);
});

test('a template comes back from its octets', () => {
  const property = fc.property(anyTemplate, (templates) => {
    const read = operationsFor(templates).flatMap((operation) => decodeTft(encodeTft(operation)).filters);
    expect(read).toEqual(templates.map(({ bearer, origin, ...onTheWire }) => onTheWire));
  });
  check(property, 100);
});

test('a filter comes back from its text', () => {
  const textual = anyComponents.filter((each) => !('spi' in each || 'tos' in each || 'flowLabel' in each));
  const property = fc.property(textual, anyDirection, (components, direction) => {
    expect(printRules({ direction, components }).map((text) => parseRule(text))).toEqual([{ direction, components }]);
  });
  check(property, 200);
});

const edits = <T>(item: fc.Arbitrary<T>) =>
  fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.array(item, { maxLength: 2 })), { minLength: 1, maxLength: 3 });
const spoil = <T>(items: T[], changes) =>
  changes.reduce((all, [at, cut, put]) => all.toSpliced(at % (all.length + 1), cut, ...put), items);

function expectReadOrRefused(read: () => unknown) {
  try {
    read();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    expect((error as Error).message).not.toMatch(/undefined|NaN|\[object|Invalid input/);
  }
}

test('spoilt octets and spoilt text are read, or refused with a clear error', () => {
  const octets = fc.property(anySpec, edits(fc.nat(255)), (spec, changes) => {
    const sound = encodeTft({ operation: 'create', filters: [{ ...spec, id: 1, precedence: 1 }] });
    expectReadOrRefused(() => decodeTft(Uint8Array.from(spoil([...sound], changes))));
  });
  const text = fc.property(edits(fc.constantFrom(...' 09-/:.,!%fx\0é')), (changes) => {
    const sound = 'permit in 17 from 2001:db8::2/64 5000-5010 to ::ffff:192.0.2.1 6000';
    expectReadOrRefused(() => parseRule(spoil([...sound], changes).join('')));
  });
  check(octets, 500);
  check(text, 1_000);
});

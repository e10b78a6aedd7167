import { describe, expect, test } from 'vitest';
import {
  addFilters,
  classify,
  DEFAULT_LEARNING,
  expire,
  learn,
  learnFromFilter,
  type LearningStep,
  stepInWords,
  type Templates,
  toPacket,
} from '@/server/filters';
import { reversed, uplink } from '../../support/filters';

const [A, B, C] = ['192.0.2.1', '192.0.2.2', '192.0.2.3'];

function teach(packets, settings = {}, { templates = [] as Templates, bearer = 6, now = 0 } = {}) {
  const steps: LearningStep[] = [];
  for (const packet of packets) {
    const next = learn(templates, bearer, toPacket(packet), { ...DEFAULT_LEARNING, ...settings }, now);
    templates = next.templates;
    steps.push(next.step);
  }
  const bearerOfReply = (packet) => classify(templates, toPacket(reversed(packet)), 'downlink')?.bearer;
  return {
    templates,
    steps,
    last: steps.at(-1)!,
    learnt: templates.map(({ components }) => components),
    bearerOfReply,
  };
}

const written = (bearer: number, components, precedence?: number, templates: Templates = []) =>
  addFilters(templates, { bearer, origin: 'written', filters: [{ direction: 'both', components, precedence }] });

describe('one packet', () => {
  test('teaches the filter for its replies, once', () => {
    const { templates, last } = teach([uplink(A, 6000, 5000)]);
    expect(templates).toMatchObject([{ bearer: 6, direction: 'downlink', origin: 'learnt' }]);
    expect(stepInWords(last)).toBe("Learnt UDP from 192.0.2.1 port 6000 to the UE's port 5000.");
    const again = teach([uplink(A, 6000, 5000)], {}, { templates });
    expect(again.last.kind).toBe('covered');
    expect(again.templates).toBe(templates);
  });

  const esp = { source: '2001:db8::2', destination: '2001:db8::9', protocol: 50, spi: 7, tos: 0xb9, flowLabel: 5 };
  test.each([
    [DEFAULT_LEARNING.components, { protocol: 50, remoteAddress: '2001:db8::9' }],
    [['protocol', 'spi'], { protocol: 50, spi: 7 }],
    [['tos'], { tos: { value: 0xb8, mask: 0xfc } }],
    [['protocol', 'spi', 'flowLabel'], { flowLabel: 5 }],
  ])('gives the components %j', (components, expected) => {
    expect(teach([esp], { components }).learnt).toEqual([expected]);
  });

  test('teaches nothing if it is a fragment without ports, or has none of the components', () => {
    const fragment = { ...uplink(A, 1, 1), sourcePort: undefined, destinationPort: undefined };
    for (const taught of [teach([fragment]), teach([esp], { components: ['localPort'] })])
      expect(taught).toMatchObject({ templates: [], last: { kind: 'ignored' } });
  });
});

describe('a full template', () => {
  test.each([
    ['remoteAddressAndRemotePort', uplink(A, 80, 2), { remoteAddress: A, remotePort: 80 }],
    ['remoteAddressAndLocalPort', uplink(A, 81, 1), { remoteAddress: A, localPort: 1 }],
    ['remotePort', uplink(B, 80, 1), { remotePort: 80 }],
    ['localPort', uplink(B, 81, 1), { localPort: 1 }],
  ])('merges by %s', (kept, second, expected) => {
    const { last, learnt } = teach([uplink(A, 80, 1), second], { slots: 1 });
    expect(last).toMatchObject({ kind: 'merged', kept });
    expect(learnt).toEqual([{ protocol: 17, ...expected }]);
  });

  test('takes the narrowest merge, though the newcomer is no part of it, and tries the wide filter last', () => {
    const { learnt } = teach([uplink(A, 80, 1), uplink(A, 80, 2), uplink(B, 80, 3)], { slots: 2 });
    expect(learnt).toEqual([
      { protocol: 17, remoteAddress: B, remotePort: 80, localPort: 3 },
      { protocol: 17, remoteAddress: A, remotePort: 80 },
    ]);
  });

  test('merges by protocol alone only if that is switched on, and never across protocols', () => {
    const unlike = [uplink(A, 80, 1), uplink(B, 81, 2)];
    const off = teach(unlike, { slots: 1 });
    expect(off.last).toMatchObject({ kind: 'full', reason: 'needsProtocolOnly' });
    expect(unlike.map(off.bearerOfReply)).toEqual([6, undefined]);
    expect(teach(unlike, { slots: 1, protocolOnly: true }).learnt).toEqual([{ protocol: 17 }]);
    const mixed = teach([uplink(A, 80, 1), uplink(A, 80, 1, 6)], { slots: 1, protocolOnly: true });
    expect(stepInWords(mixed.last)).toMatch(
      /^The template is full, and no two learnt filters can be merged. Not learnt: TCP/,
    );
  });

  test('uplink to 20 remote ports stays within 8 filters, and the merge is visible', () => {
    const packets = Array.from({ length: 20 }, (_, index) => uplink(A, 6000 + index, 5000));
    const { steps, templates, bearerOfReply } = teach(packets);
    expect(steps.map(({ kind }) => kind)).toEqual([...Array(8).fill('added'), 'merged', ...Array(11).fill('covered')]);
    expect(stepInWords(steps[8])).toMatch(/9 filters became one, keeping the remote address and local port/);
    expect(templates).toMatchObject([{ merged: true }]);
    expect(packets.map(bearerOfReply)).toEqual(Array(20).fill(6));
  });

  test('written filters take slots but never merge, and push out the idlest learnt one', () => {
    const templates = written(6, { protocol: 17, remoteAddress: A, remotePort: 80, localPort: 1 });
    expect(teach([uplink(A, 80, 2)], { slots: 1 }, { templates })).toMatchObject({ templates, last: { kind: 'full' } });

    const two = teach([uplink(B, 2, 2)], {}, { templates: teach([uplink(A, 1, 1)]).templates, now: 5_000 }).templates;
    const after = addFilters(two, {
      bearer: 6,
      origin: 'written',
      slots: 2,
      filters: [{ direction: 'both', components: { spi: 1 } }],
    });
    expect(after).toMatchObject([{ origin: 'written' }, { components: { remoteAddress: B } }]);
  });
});

describe('beside another bearer', () => {
  const onSeven = (packets) => ({ templates: teach(packets, { slots: 1 }, { bearer: 7 }).templates });

  test('a wide filter leaves it its narrow ones', () => {
    const { bearerOfReply } = teach([uplink(A, 80, 1), uplink(B, 80, 2)], { slots: 1 }, onSeven([uplink(C, 80, 3)]));
    expect([uplink(C, 80, 3), uplink(C, 80, 4)].map(bearerOfReply)).toEqual([7, 6]);
  });

  test('a wide filter leaves it what its equally wide one had', () => {
    const byLocalPort = onSeven([uplink(A, 1, 9), uplink(B, 2, 9)]);
    const { bearerOfReply } = teach([uplink(A, 80, 1), uplink(B, 80, 2)], { slots: 1 }, byLocalPort);
    expect([uplink(C, 80, 9), uplink(C, 80, 8)].map(bearerOfReply)).toEqual([7, 6]);
  });

  test('a merge that would take from its wider filter is not made', () => {
    const byRemotePort = onSeven([uplink(B, 80, 8), uplink(C, 80, 9)]);
    const { last, bearerOfReply } = teach([uplink(A, 80, 1), uplink(A, 80, 2)], { slots: 1 }, byRemotePort);
    expect(last).toMatchObject({ kind: 'full', reason: 'wouldTakeFromAnotherBearer' });
    expect([uplink(A, 80, 1), uplink(A, 80, 3)].map(bearerOfReply)).toEqual([6, 7]);
  });

  test('a flow that changes bearer takes its filter along', () => {
    const { last, templates } = teach([uplink(A, 80, 1)], {}, onSeven([uplink(A, 80, 1)]));
    expect(last).toMatchObject({ kind: 'added', movedFrom: 7 });
    expect(templates).toMatchObject([{ bearer: 6 }]);
  });

  test('its written filter is not overridden, even at the last precedence', () => {
    const templates = written(7, { protocol: 17 }, 255);
    expect(teach([uplink(A, 80, 1)], {}, { templates })).toMatchObject({ templates, last: { kind: 'covered' } });
    const marked = written(7, { tos: { value: 0xb8, mask: 0xfc } }, 255);
    expect(teach([uplink(A, 80, 1)], {}, { templates: marked }).last).toMatchObject({ reason: 'noPrecedence' });
    expect(written(7, { protocol: 17 }, 255, teach([uplink(A, 80, 1)]).templates)).toMatchObject([{ bearer: 7 }]);
  });
});

test('a learnt filter expires 300 seconds after its last use, and a written one never', () => {
  const first = teach([uplink(A, 1, 1), uplink(B, 2, 2)], {}, { templates: written(6, { spi: 1 }) }).templates;
  const { templates } = teach([uplink(A, 1, 1)], {}, { templates: first, now: 100_000 });
  const left = (now: number) => expire(templates, 6, DEFAULT_LEARNING, now).length;
  expect([299_999, 300_000, 399_999, 400_000, 1e12].map(left)).toEqual([3, 2, 2, 1, 1]);
});

test('a reported uplink filter is learnt with its ranges and without its SPI, and then covers packets', () => {
  const report = (components) => learnFromFilter([], 6, components, DEFAULT_LEARNING, 0).templates;
  const ranged = { protocol: 17, remoteAddress: '192.0.2.0/24', remotePort: { from: 80, to: 90 } };
  expect(report(ranged)).toMatchObject([{ direction: 'downlink', components: ranged }]);
  expect(teach([uplink(C, 85, 1)], {}, { templates: report(ranged) }).last.kind).toBe('covered');
  expect(report({ protocol: 50, spi: 9 })[0].components).toEqual({ protocol: 50 });
});

import { describe, expect, test } from 'vitest';
import { fromGxFilter, toGxFilter } from '@/server/diameter/values/flow-description';
import {
  addFilters,
  classify,
  explainMatch,
  filterInWords,
  isAmong,
  parseRule,
  printRules,
  removeFilters,
  replaceFilters,
  toPacket,
  trialInWords,
} from '@/server/filters';
import { reversed, UE, uplink } from '../../support/filters';

const write = (templates, bearer, ...filters) =>
  addFilters(templates, {
    bearer,
    origin: 'written',
    filters: filters.map((filter) => ({ direction: 'downlink', ...filter })),
  });
const from = (port: number) => toPacket(reversed(uplink('192.0.2.1', port, 40_000)));
const onPort = (remotePort: number, more = {}) => ({ components: { remotePort }, ...more });

describe('matching', () => {
  const templates = write(
    write([], 6, { precedence: 30, components: { protocol: 17, remoteAddress: '192.0.2.0/24' } }),
    7,
    { precedence: 5, direction: 'uplink', components: { protocol: 17 } },
    { precedence: 10, components: { remotePort: { from: 5000, to: 5010 } } },
  );

  test('the lowest precedence wins, and what matches nothing is left to the default bearer', () => {
    expect([4999, 5000, 5010, 5011].map((port) => classify(templates, from(port), 'downlink')?.bearer)).toEqual([
      6, 7, 7, 6,
    ]);
    expect(classify(templates, toPacket(reversed(uplink('192.0.3.1', 1, 1))), 'downlink')).toBeUndefined();
  });

  test('each filter that was tried says why it failed', () => {
    const { trials, filter } = explainMatch(templates, from(80), 'downlink');
    expect(trials.map(trialInWords)).toEqual([
      'It is only for the uplink.',
      'The remote port is not 5000-5010.',
      'Matches.',
    ]);
    expect(filter?.bearer).toBe(6);
  });

  test('without a precedence, a narrow filter goes before a wide one that was written earlier', () => {
    const wide = write([], 6, { components: { remoteAddress: '192.0.2.1' } });
    const both = write(wide, 7, { components: { remoteAddress: '192.0.2.1', remotePort: 80 } });
    expect([80, 81].map((port) => classify(both, from(port), 'downlink')?.bearer)).toEqual([7, 6]);
  });
});

describe('writing', () => {
  test.each([
    [{}, /at least one component/],
    [{ remotePort: 1, spi: 1 }, /both ports and an SPI/],
    [{ protocol: 17, flowLabel: 1 }, /flow label with a protocol/],
    [{ remoteAddress: '192.0.2.1', flowLabel: 1 }, /only IPv6/],
    [{ remoteAddress: '192.0.2.1', localAddress: '::1' }, /one IPv4 address and one IPv6/],
    [{ protocol: 1, localPort: 7 }, /ICMP has none/],
    [{ remoteAddress: '10.1' }, /remoteAddress: must be an IP address/],
    [{ remoteAddress: '10.0.0.0/' }, /remoteAddress: must be an IP address/],
    [{ remotePort: { from: 2, to: 1 } }, /remotePort: must not end below/],
    [{ remoteport: 1 }, /remoteport: is not a known field/],
  ])('%j is refused', (components, message) => {
    expect(() => write([], 6, { components })).toThrow(message);
  });

  test('a precedence is 0..255, and unique across bearers and directions', () => {
    const templates = write([], 6, onPort(1, { precedence: 255 }));
    expect(() => write(templates, 7, onPort(2, { precedence: 255, direction: 'uplink' }))).toThrow(
      /taken by a filter on bearer 6/,
    );
    expect(() => write([], 7, onPort(1, { precedence: 0 }), onPort(2, { precedence: 0 }))).toThrow(
      /filters\[1\].precedence/,
    );
    expect(() => write([], 7, onPort(1, { precedence: 256 }))).toThrow(/at most 255/);
  });

  test('a template holds 16 filters, and the id of one that is removed is used again', () => {
    const full = write([], 6, ...Array.from({ length: 16 }, (_, port) => onPort(port)));
    expect(() => write(full, 6, onPort(99))).toThrow('Bearer 6 would have 17 filters, and a template holds 16.');
    const next = write(removeFilters(full, { bearer: 6, id: 3 }), 6, onPort(99));
    expect(next.find(({ components }) => components.remotePort === 99)?.id).toBe(3);
  });

  test('of rules for ports 5000 and 6000, the first is resent with 7000: only 6000 and 7000 match', () => {
    const send = (templates, owner: string, port: number) => {
      const gx = toGxFilter(`permit out 17 from 192.0.2.1 ${port} to ${UE}`, isAmong([UE]))!;
      return replaceFilters(templates, { bearer: 6, origin: 'rx', owner, filters: [fromGxFilter(gx)] });
    };
    const templates = send(send(send([], 'a', 5000), 'b', 6000), 'a', 7000);
    const matched = (each) => [5000, 6000, 7000].filter((port) => classify(each, from(port), 'downlink'));
    expect(matched(templates)).toEqual([6000, 7000]);
    expect(matched(removeFilters(templates, { owner: 'b' }))).toEqual([7000]);
  });

  test("replacing an operator's filters leaves other bearers alone", () => {
    const before = write(write([], 6, onPort(1)), 7, onPort(2));
    expect(replaceFilters(before, { bearer: 6, origin: 'written', filters: [] })).toMatchObject([{ bearer: 7 }]);
  });
});

describe('rule text', () => {
  test('"assigned" means the UE, at either end', () => {
    const everything = parseRule('permit out ip from any to assigned');
    expect(filterInWords(everything.components, everything.direction)).toBe('anything from anywhere to the UE');
    expect(classify(write([], 6, everything), from(1), 'downlink')?.bearer).toBe(6);
    expect(printRules(everything)).toEqual(['permit out ip from any to assigned']);
    expect(parseRule('PERMIT out\tudp from assigned 5000 to 2001:db8::/32 1-9\0')).toEqual({
      direction: 'uplink',
      components: { protocol: 17, remoteAddress: '2001:db8::/32', remotePort: { from: 1, to: 9 }, localPort: 5000 },
    });
  });

  test.each([
    ['permit out ip from nonsense to any', '"nonsense" is not an IP address'],
    ['deny out ip from any to any', 'must start with "permit"'],
    ['permit out 256 from any to any', '"256" is not a protocol'],
    ['permit out 6 from any 80,443 to any', '"80,443" is not one port'],
    ['permit out 6 from any to any 80 established', 'options such as "established"'],
    ['permit out ip from assigned to assigned', 'both ends'],
    ['', 'is not a filter rule'],
  ])('"%s" is refused', (text, message) => {
    expect(() => parseRule(text)).toThrow(message);
  });

  test('a filter that text cannot say is not printed as a wider one', () => {
    expect(printRules({ direction: 'both', components: { protocol: 50, spi: 7 } })).toEqual([]);
  });
});

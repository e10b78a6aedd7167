import { execFile } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { encodeTft, operationsFor, type TftOperation } from '@/server/filters';
import { scratchFolder } from '../support/scratch';

const run = promisify(execFile);
const TFT_ELEMENT = 84;

/** TS 29.274: a Create Bearer Request that holds nothing but the TFT. */
function inGtpv2(tft: Uint8Array) {
  const body = [0, 0, 0, 1, 0, 0, 1, 0, TFT_ELEMENT, 0, tft.length, 0, ...tft];
  return Buffer.from([0x48, 95, body.length >> 8, body.length & 0xff, ...body]);
}

/** What tshark says of each TFT, as its lines of text without their bit diagrams. */
async function dissect(tfts: Uint8Array[]) {
  const cwd = scratchFolder();
  const dump = tfts.map((tft) => `000000 ${inGtpv2(tft).toString('hex').replace(/../g, '$& ')}\n`);
  await writeFile(join(cwd, 'frames.txt'), dump.join(''));
  await run('text2pcap', ['-q', '-u', '2123,2123', 'frames.txt', 'frames.pcap'], { cwd });
  const { stdout } = await run('tshark', ['-n', '-r', 'frames.pcap', '-O', 'gtpv2'], { cwd });
  return stdout.split(/^Frame \d+:/m).slice(1);
}

const filter = (id: number, direction, components) => ({ id, precedence: 200 + id, direction, components });
const one = (operation, ...rest: Parameters<typeof filter>): TftOperation => ({
  operation,
  filters: [filter(...rest)],
});

const CASES: [TftOperation, RegExp[]][] = [
  [
    one('create', 0, 'both', {
      remoteAddress: '192.0.2.0/25',
      localAddress: '10.45.0.2',
      protocol: 17,
      localPort: 5000,
      remotePort: { from: 6000, to: 6010 },
    }),
    [
      /Create new TFT/,
      /Bidirectional/,
      /precedence: 0xc8/,
      /remote address type[^]*192\.0\.2\.0[^]*255\.255\.255\.128/,
      /local address type[^]*10\.45\.0\.2[^]*255\.255\.255\.255/,
      /UDP/,
      /Single local port[^]*: 5000/,
      /Remote port range[^]*Low limit port: 6000[^]*High limit port: 6010/,
    ],
  ],
  [
    one('addFilters', 15, 'uplink', {
      remoteAddress: '2001:db8::/32',
      localAddress: '2001:db8:1::2',
      localPort: { from: 1, to: 65_535 },
      remotePort: 443,
    }),
    [
      /Add packet filters/,
      /Uplink only/,
      /filter identifier: .*\(15\)/,
      /remote address[^]*2001:db8::\n[^]*length: 32/,
      /local address[^]*2001:db8:1::2[^]*length: 128/,
      /Local port range[^]*port: 1\n[^]*port: 65535/,
      /Single remote port[^]*: 443/,
    ],
  ],
  [
    one('replaceFilters', 2, 'downlink', { protocol: 50, spi: 0xdead_beef, tos: { value: 0xb8, mask: 0xfc } }),
    [
      /Replace packet filters/,
      /Downlink only/,
      /Encap Security Payload/,
      /0xdeadbeef/,
      /class field: 0xb8[^]*Mask field: 0xfc/,
    ],
  ],
  [one('create', 3, 'downlink', { flowLabel: 0xa_bcde }), [/Flow Label Type: 0x0?abcde/]],
  [{ operation: 'deleteFilters', ids: [3, 9] }, [/Delete packet filters/, /packet filters: 2/]],
  [{ operation: 'delete' }, [/Delete existing TFT/]],
];

test('tshark reads the same values from every component and operation, with no warning', async () => {
  const sixteen = operationsFor(Array.from({ length: 16 }, (_, id) => filter(id, 'both', { remotePort: 7000 + id })));
  const frames = await dissect([...CASES.map(([operation]) => operation), ...sixteen].map(encodeTft));
  expect(frames.join()).not.toMatch(/Expert Info|Malformed/);
  for (const [index, [, expected]] of CASES.entries()) for (const line of expected) expect(frames[index]).toMatch(line);
  const ports = frames
    .slice(CASES.length)
    .join()
    .match(/(?<=^ +Port: )\d+/gm);
  expect(ports?.map(Number)).toEqual(Array.from({ length: 16 }, (_, id) => 7000 + id));
});

test('tshark does complain of a TFT that is cut off', async () => {
  expect((await dissect([encodeTft(CASES[0][0]).subarray(0, 9)])).join()).toMatch(/Expert Info|Malformed/);
});

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { withCaptureFile } from '@/server/packets/files/source';
import { everyMs, pcap } from '../../support/capture-files';
import { read } from '../../support/captures';
import { runHeadroom } from '../../support/cli';
import { udp } from '../../support/packets';
import { PHONE, SAMPLE_CAPTURES, TABLET } from '../../support/sample-captures';

const BUSY = 'examples/captures/busy-phone.pcapng';
const folder = mkdtempSync(path.join(tmpdir(), 'headroom-tft-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name: string, bytes: Buffer) {
  writeFileSync(path.join(folder, name), bytes);
  return path.join(folder, name);
}
const readFile = (file: string) => withCaptureFile(file, (source) => read(source()));

test('--json gives the agreed shape, and a cut-off file only warns', async () => {
  const file = saved('cut.pcap', SAMPLE_CAPTURES['voice-call.pcap']().subarray(0, -5));
  const { code, stdout, stderr } = await runHeadroom(['tft', file, '--json']);
  expect({ code, stderr }).toEqual({ code: 0, stderr: 'Warning: The capture is cut off after 39 whole frames.\n' });
  const filters = [
    { precedence: 254, protocol: 17, remoteAddress: '192.0.2.20', remotePort: 6_000, localPort: 5_004 },
    { precedence: 255, protocol: 17, remoteAddress: '192.0.2.5', remotePort: 5_060, localPort: 5_060 },
  ];
  // The last frame was an uplink one.
  expect(JSON.parse(stdout).ues).toMatchObject([
    { address: PHONE, uplinkPackets: 11, downlinkPackets: 28, downlinkMatched: 28, filters },
  ]);
});

test('it shows the learning of the UEs that are named', async () => {
  const { code, stdout } = await runHeadroom(['tft', BUSY, '--ue', TABLET, '--ue', PHONE, '--max-filters', '16']);
  expect(code).toBe(0);
  expect(stdout.match(/^UE .*/gm)).toEqual([`UE ${TABLET}`, `UE ${PHONE}`]);
  expect(stdout).toContain("16/16  Learnt TCP from 192.0.2.22 port 22 to the UE's port 50007");
  expect(stdout).toContain('keeping the remote address and remote port: TCP from 203.0.113.10 port 443 to the UE');
  expect(stdout).toContain('Caught 147 of 150 downlink packets (98%)');
});

test.for([
  [['package.json'], 'package.json: this is not a pcap or pcapng capture: it is text'],
  [
    [BUSY, '--ue', '10.45', '--max-filters', '17'],
    '--ue: "10.45" is not an IPv4 or IPv6 address; --max-filters: must be at most 16',
  ],
] as const)('bad input %# ends with 2 and its cause', async ([args, cause]) => {
  const ended = await runHeadroom(['tft', ...args, '--json']);
  expect(ended).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(cause) });
});

test('a gzipped file reads like a plain one, also when it is cut off', async () => {
  const { says } = await readFile(BUSY);
  const packed = gzipSync(SAMPLE_CAPTURES['busy-phone.pcapng']());
  expect(await readFile(saved('whole', packed))).toMatchObject({ says, warnings: [] });

  const cut = await readFile(saved('cut', packed.subarray(0, packed.length / 2)));
  expect(cut.warnings).toEqual([expect.stringContaining('cut off')]);
  expect(cut.says.length).toBeGreaterThan(says.length / 4);
  expect(cut.says).toEqual(says.slice(0, cut.says.length));
  await expect(readFile(saved('damaged', Buffer.from(packed).fill(0xff, 10, 40)))).rejects.toThrow(
    'gzip file is damaged',
  );
});

test('what cannot be opened is refused with its cause', async () => {
  await expect(readFile(path.join(folder, 'absent'))).rejects.toThrow('no such file');
  await expect(readFile(folder)).rejects.toThrow('a folder');
  await expect(readFile(saved('empty', Buffer.alloc(0)))).rejects.toThrow('empty');
});

test('records that lie across the chunks of a large file are whole', async () => {
  const ports = Array.from({ length: 30 }, (_, port) => port);
  const file = pcap(
    everyMs(ports.map((port) => udp(`10.0.0.1 ${port}`, '10.0.0.2 1', { data: Buffer.alloc(60_000) }))),
  );
  for (const bytes of [file, gzipSync(file, { level: 0 })]) {
    const { says, warnings } = await readFile(saved('large', bytes));
    expect({ says, warnings }).toEqual({ says: ports.map((port) => `17 10.0.0.1 ${port} 10.0.0.2 1`), warnings: [] });
  }
});

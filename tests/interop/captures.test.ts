import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { afterAll, describe, expect, test } from 'vitest';
import { sectionsCapture, zooCapture } from '../support/capture-zoo';
import { learnFrom, read, REAL_CAPTURES, say } from '../support/captures';

const run = promisify(execFile);
const folder = mkdtempSync(path.join(tmpdir(), 'headroom-captures-'));
afterAll(() => rmSync(folder, { recursive: true }));

const BUSY = 'examples/captures/busy-phone.pcapng';
const QFI = 'gtp.ext_hdr.pdu_ses_con.qos_flow_id';
const PORTS = ['udp', 'tcp', 'sctp'].flatMap((name) => [`${name}.srcport`, `${name}.dstport`]);
const FIELDS = ['frame.number', 'frame.time_relative', 'frame.protocols', 'ip.frag_offset', 'esp.spi', QFI];
const NUMBERS: Record<string, number> = { icmp: 1, tcp: 6, udp: 17, esp: 50, icmpv6: 58, sctp: 132 };

/** Each frame's innermost packet as tshark sees it, less later fragments, for which it has no ports. */
async function askTshark(file: string) {
  const fields = [...FIELDS, ...PORTS, 'ip.src', 'ip.dst', 'ipv6.src', 'ipv6.dst'];
  const flags = ['-n', '-o', 'ip.defragment:FALSE', '-T', 'fields', '-E', 'occurrence=l'];
  const { stdout } = await run('tshark', ['-r', file, ...flags, ...fields.flatMap((field) => ['-e', field])]);
  const lines = stdout.split('\n').filter(Boolean);
  const packets = lines.flatMap((line) => {
    const values = line.split('\t');
    const get = (field: string) => values[fields.indexOf(field)] ?? '';
    const layers = get('frame.protocols').split(':');
    const ip = layers.findLast((layer) => layer === 'ip' || layer === 'ipv6');
    const top = layers.findLast((layer) => layer in NUMBERS);
    if (!ip || !top || Number(get('ip.frag_offset')) > 0) return [];
    const spi = top === 'esp' ? Number(get('esp.spi')) : '';
    const parts = [NUMBERS[top], get(`${ip}.src`), get(`${top}.srcport`), get(`${ip}.dst`), get(`${top}.dstport`), spi];
    const says = parts.filter((part) => part !== '').join(' ');
    const [time, qfi] = [get('frame.time_relative'), get(QFI)];
    const at = time ? expect.closeTo(1_000 * Number(time), 2) : expect.any(Number);
    return [{ frameNumber: Number(get('frame.number')), at, says, qfi: qfi ? Number(qfi) : undefined }];
  });
  return { frames: lines.length, packets };
}

async function expectAgreement(file: string) {
  const theirs = await askTshark(file);
  const { frames, sightings } = await read(readFileSync(file));
  const packets = sightings.map(({ frameNumber, at, packet, tunnel }) => {
    return { frameNumber, at, says: say(packet), qfi: tunnel?.gtp.qfi };
  });
  expect(packets).not.toEqual([]);
  expect({ frames, packets }).toEqual(theirs);

  for (const ue of (await learnFrom(readFileSync(file), { countRepeats: 'true' })).ues) {
    const ends = theirs.packets.map(({ says }) => says.split(' ').filter((part) => /[.:]/.test(part)));
    const count = (end: number) => ends.filter((addresses) => addresses[end] === ue.address).length;
    expect([ue.uplinkPackets, ue.downlinkPackets]).toEqual([count(0), count(1)]);
  }
}

test.for(Object.entries({ zooCapture, sectionsCapture }))(
  'tshark agrees on every packet of %s',
  async ([name, make]) => {
    writeFileSync(path.join(folder, name), make());
    await expectAgreement(path.join(folder, name));
  },
);

test.for(readdirSync('examples/captures'))('and of the sample %s', (name) =>
  expectAgreement(`examples/captures/${name}`),
);

test.for(['pcap', 'nsecpcap', 'pcapng'])('the sample reads alike once editcap has saved it as %s', async (format) => {
  const file = path.join(folder, format);
  await run('editcap', ['-F', format, '-s', '128', BUSY, file]);
  expect((await read(readFileSync(file))).says).toEqual((await read(readFileSync(BUSY))).says);
});

describe.skipIf(!existsSync(REAL_CAPTURES))(`real captures (skipped without ${REAL_CAPTURES})`, () => {
  test.for(existsSync(REAL_CAPTURES) ? readdirSync(REAL_CAPTURES) : ['none'])('tshark agrees on %s', (name) =>
    expectAgreement(path.join(REAL_CAPTURES, name)),
  );
});

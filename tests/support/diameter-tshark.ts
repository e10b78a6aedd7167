import { execFile } from 'node:child_process';
import { chmod, cp, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';

const run = promisify(execFile);

/** TS 29.217 5.3: the AVPs that Wireshark's own dictionary lacks. A list stands for a group's members. */
const NP_AVPS: [code: number, name: string, type: string | string[]][] = [
  [4000, 'Aggregated-Congestion-Info', ['Congestion-Location-Id', 'IMSI-List']],
  [4001, 'Aggregated-RUCI-Report', ['Aggregated-Congestion-Info', 'Called-Station-Id', 'Congestion-Level-Value']],
  [4002, 'Congestion-Level-Definition', ['Congestion-Level-Set-Id', 'Congestion-Level-Range']],
  [4003, 'Congestion-Level-Range', 'Unsigned32'],
  [4004, 'Congestion-Level-Set-Id', 'Unsigned32'],
  [4005, 'Congestion-Level-Value', 'Unsigned32'],
  [4006, 'Congestion-Location-Id', ['3GPP-User-Location-Info']],
  [4007, 'Conditional-Restriction', 'Unsigned32'],
  [4009, 'IMSI-List', 'OctetString'],
  [4010, 'RCAF-Id', 'DiameterIdentity'],
  [4011, 'Reporting-Restriction', 'Unsigned32'],
  [4012, 'RUCI-Action', 'Unsigned32'],
];

function npDictionary() {
  const avps = NP_AVPS.map(([code, name, type]) => {
    const body = Array.isArray(type)
      ? `<grouped>${type.map((member) => `<gavp name="${member}"/>`).join('')}</grouped>`
      : `<type type-name="${type}"/>`;
    return `<avp name="${name}" code="${code}" vendor-bit="must" vendor-id="TGPP">${body}</avp>`;
  });
  return `<application id="16777342" name="3GPP Np">\n${avps.join('\n')}\n</application>\n`;
}

/** One line for each frame that tshark does not take for sound Diameter. `moreXml` is added to its dictionary. */
export async function tsharkComplaints(frames: readonly Buffer[], moreXml = '') {
  const dir = await mkdtemp(join(tmpdir(), 'headroom-tshark-'));
  try {
    await chmod(dir, 0o755);
    await cp('/usr/share/wireshark/diameter', join(dir, 'diameter'), { recursive: true, dereference: true });
    await writeFile(join(dir, 'diameter/Custom.xml'), npDictionary() + moreXml);
    const dump = frames.map((frame) => `000000 ${frame.toString('hex').replace(/../g, '$& ')}\n`);
    await writeFile(join(dir, 'frames.txt'), dump.join(''));
    await run('text2pcap', ['-q', '-T', '40000,3868', 'frames.txt', 'frames.pcap'], { cwd: dir });

    const filter = '!diameter || _ws.malformed || _ws.expert.severity >= "Warning"';
    const fields = ['frame.number', 'diameter.cmd.code', '_ws.expert.message'].flatMap((field) => ['-e', field]);
    // As root, tshark ignores WIRESHARK_DATA_DIR.
    const account = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : {};
    const { stdout } = await run('tshark', ['-n', '-r', 'frames.pcap', '-Y', filter, '-T', 'fields', ...fields], {
      cwd: dir,
      env: { ...process.env, HOME: dir, WIRESHARK_DATA_DIR: dir },
      ...account,
    });
    return stdout.split('\n').filter(Boolean);
  } finally {
    await rm(dir, { recursive: true });
  }
}

export async function expectCleanInTshark(frames: readonly Buffer[], moreXml?: string) {
  expect(frames.length).toBeGreaterThan(0);
  expect(await tsharkComplaints(frames, moreXml)).toEqual([]);
}

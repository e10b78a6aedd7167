import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { SECOND_MS } from '@/lib/time';
import { formatCount } from '@/lib/units';
import { totalTraffic, type Traffic } from '@/server/services/schemas/capture-report';
import { blocks, LINK, microseconds } from '@/tests/support/capture-files';
import { HEADROOM, startNode } from '@/tests/support/cli';
import { ethernet, tunnel, udp } from '@/tests/support/packets';
import type { Figure } from './figure';

const PACKETS = 1_000_000;
const UES = 100;
/** More than the slots, so that each UE's filters merge. */
const FLOWS = 10;
const PACKETS_PER_MS = 20;
/** Of the inner packet's data, in a frame. */
const DATA_OFFSET = 86;
const FIVE_FIELDS = ['ip.src', 'ip.dst', 'ip.proto', 'udp.srcport', 'udp.dstport'];
const TELL_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** Calls in 5G tunnels, over Ethernet. No two packets are alike. */
function* captureOf(count: number): Generator<Buffer> {
  const frames = Array.from({ length: UES * FLOWS }, (_, flow) => {
    const ue = flow % UES;
    const [local, remote] = [`10.45.0.${ue + 2} ${50_000 + flow}`, `203.0.113.${(flow % 7) + 1} 31000`];
    const data = Buffer.alloc(160);
    return [
      ethernet(tunnel('up', udp(local, remote, { data }), 2 * ue + 1, { qfi: 1 })),
      ethernet(tunnel('down', udp(remote, local, { data }), 2 * ue + 2, { qfi: 1 })),
    ];
  }).flat();
  const write = blocks();
  yield Buffer.concat([write.section(), write.interface(LINK.ethernet)]);
  for (let first = 0; first < count; first += frames.length) {
    const packets = frames.map((frame, index) => {
      frame.writeUInt32BE(first + index, DATA_OFFSET + 4);
      return write.packet(0, microseconds((first + index) / PACKETS_PER_MS), frame);
    });
    yield Buffer.concat(packets);
  }
}

/** The whole command: starting, finding the UEs, learning, and matching the downlink. */
async function runTft(file: string, count: number): Promise<{ seconds: number; peakMb: number }> {
  await writeFile(file, captureOf(count));
  const start = performance.now();
  const { code, stdout, stderr } = await startNode(['--import', TELL_PEAK, HEADROOM, 'tft', file, '--json']).finished;
  const seconds = (performance.now() - start) / SECOND_MS;
  const { uplinkPackets, downlinkMatched } = totalTraffic(
    code === 0 ? (JSON.parse(stdout) as { ues: Traffic[] }).ues : [],
  );
  if (uplinkPackets !== count / 2 || downlinkMatched !== count / 2) throw new Error(`tft miscounted. ${stderr}`);
  return { seconds, peakMb: Math.round((Number(stderr.trim().split('\n').at(-1)) * 1_024) / 1e6) };
}

/** Undefined where there is no tshark. */
async function runTshark(file: string, count: number): Promise<number | undefined> {
  const start = performance.now();
  const flags = ['-n', '-r', file, '-T', 'fields', ...FIVE_FIELDS.flatMap((field) => ['-e', field])];
  const child = spawn('tshark', flags, { stdio: ['ignore', 'pipe', 'ignore'] });
  if (!(await once(child, 'spawn').catch(() => undefined))) return undefined;
  let lines = 0;
  for await (const text of child.stdout.setEncoding('latin1') as AsyncIterable<string>)
    lines += text.split('\n').length - 1;
  if (lines !== count) throw new Error(`tshark printed ${lines} lines for ${count} packets`);
  return (performance.now() - start) / SECOND_MS;
}

export async function benchCapture(): Promise<Figure[]> {
  const folder = await mkdtemp(path.join(os.tmpdir(), 'headroom-bench-'));
  const file = path.join(folder, 'calls.pcapng');
  try {
    const larger = await runTft(file, 4 * PACKETS);
    const { seconds, peakMb } = await runTft(file, PACKETS);
    const figures: Figure[] = [
      { name: `headroom tft on ${formatCount(PACKETS)} GTP-U packets`, value: seconds, unit: 's' },
      { name: '  its peak memory', value: peakMb, unit: 'MB' },
      { name: 'Four times the packets, time', value: larger.seconds / seconds, unit: 'times', aim: 'at most about 4' },
      { name: 'Four times the packets, memory', value: larger.peakMb / peakMb, unit: 'times', aim: 'at most about 1' },
    ];
    const baseline = await runTshark(file, PACKETS);
    if (baseline === undefined) {
      console.log('tshark is not installed, so the baseline for reading captures is skipped.');
      return figures;
    }
    return [
      ...figures,
      { name: 'tshark printing their five fields', value: baseline, unit: 's' },
      { name: '  headroom tft is faster by', value: baseline / seconds, unit: 'times', aim: 'at least 10' },
    ];
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

import { execFile } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { avp } from '@/server/diameter/codec/avp';
import { AVP } from '@/server/diameter/codec/dictionary';
import { connectCore } from '../support/diameter-core';
import { attach, ccr, connectedCall, viewOf } from '../support/diameter-pcrf';
import { startTestServer } from '../support/server';
import { scratchFolder } from '../support/scratch';

test('tshark reads an exported capture without complaint, a message of several segments too', async () => {
  const server = await startTestServer();
  const core = await connectCore(server);
  const dir = scratchFolder();
  onTestFinished(async () => void (await Promise.all([core.stop(), server.stop()])));
  const ue = await attach(core.gateway, await viewOf(server).addCell());
  await connectedCall(core, ue);
  await expect.poll(() => viewOf(server).statuses(ue.id)).toEqual(['CONFIRMED']);
  await ccr(core.gateway, ue.id, 2, 1, [avp(AVP.errorMessage, 'x'.repeat(40_000))]);

  const file = join(dir, 'export.pcap');
  await writeFile(file, (await server.trpc.signalling.capture.query({})).base64, 'base64');
  const tshark = async (filter: string, field: string) => {
    const options = ['-n', '-2', '-o', 'ip.check_checksum:TRUE', '-r', file, '-Y', filter, '-T', 'fields', '-e', field];
    return (await promisify(execFile)('tshark', options)).stdout.split('\n').filter(Boolean);
  };
  expect(await tshark('_ws.malformed || _ws.expert.severity >= "Warning"', '_ws.expert.message')).toEqual([]);
  // The two CEAs, two CCAs, AAA and RAA, each of which it has paired with its request.
  expect((await tshark('diameter.answer_to', 'diameter.cmd.code')).sort()).toEqual([
    '257',
    '257',
    '258',
    '265',
    '272',
    '272',
  ]);
  expect(await tshark('e212.imsi', 'e212.imsi')).toEqual([ue.imsi]);
});

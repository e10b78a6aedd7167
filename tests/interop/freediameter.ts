import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { REALM } from '../support/diameter';

export const RELAY = 'relay.test';

/** freeDiameter as a relay, until the test ends. It ignores a loopback ListenOn, so it has no port and dials everybody. */
export async function startRelay(portByHost: Record<string, number | undefined>) {
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'headroom-freediameter-'));
  onTestFinished(() => fs.rm(folder, { recursive: true, force: true }));
  const peers = Object.entries(portByHost).map(
    ([host, port]) => `ConnectPeer = "${host}" { ConnectTo = "127.0.0.1"; Port = ${port}; No_TLS; };\n`,
  );
  const own = `Identity = "${RELAY}"; Realm = "${REALM}"; Port = 0; SecPort = 0; No_SCTP; No_IPv6; TcTimer = 2;\n`;
  await fs.writeFile(path.join(folder, 'relay.conf'), [own, ...peers]);

  const child = spawn('freeDiameterd', ['-c', 'relay.conf'], { cwd: folder });
  await once(child, 'spawn').catch((cause) => {
    throw new Error("These tests need Debian's freediameterd package. .ci/run installs it.", { cause });
  });
  const closed = once(child, 'close');
  onTestFinished(async () => void (await Promise.all([closed, child.kill()])));
  let log = '';
  child.stdout.on('data', (chunk) => (log += chunk));
  await expect.poll(() => log.match(/-> 'STATE_OPEN'/g)?.length).toBe(peers.length);
}

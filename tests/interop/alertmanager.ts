import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { expect } from 'vitest';

const PROGRAM = 'prometheus-alertmanager';

/** Debian's Alertmanager, alone on a loopback port. It notifies `webhookUrl` of each alert as soon as it can. */
export async function startAlertmanager(port: number, webhookUrl: string) {
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'headroom-alertmanager-'));
  const config = path.join(folder, 'config.yml');
  const route = { receiver: 'hook', group_by: ['...'], group_wait: '0s', group_interval: '1s' };
  const receivers = [{ name: 'hook', webhook_configs: [{ url: webhookUrl, send_resolved: true }] }];
  await fs.writeFile(config, JSON.stringify({ route, receivers }));

  const flags = [`--web.listen-address=127.0.0.1:${port}`, '--cluster.listen-address=', '--log.level=error'];
  const child = spawn(PROGRAM, [...flags, `--config.file=${config}`, `--storage.path=${folder}`], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  await once(child, 'spawn').catch((cause) => {
    throw new Error(`These tests need Debian's ${PROGRAM} package. .ci/run installs it.`, { cause });
  });
  const closed = once(child, 'close');
  const url = `http://127.0.0.1:${port}`;
  await expect.poll(async () => (await fetch(`${url}/-/ready`)).status).toBe(200);
  return {
    firing: async () => (await fetch(`${url}/api/v2/alerts`)).json(),
    async stop() {
      child.kill();
      await closed;
      await fs.rm(folder, { recursive: true, force: true });
    },
  };
}

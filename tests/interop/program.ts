import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { vi } from 'vitest';

export const PATIENCE_MS = 60_000;

/** A program of the Prometheus family, from its Debian package, on a loopback port and in a folder of its own. */
export async function startProgram(name: string, port: number, config: object, flagsFor: (folder: string) => string[]) {
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), `headroom-${name}-`));
  const file = path.join(folder, 'config.yml');
  await fs.writeFile(file, JSON.stringify(config));

  const flags = [`--web.listen-address=127.0.0.1:${port}`, '--log.level=error', `--config.file=${file}`];
  const child = spawn(name, [...flags, ...flagsFor(folder)], { stdio: ['ignore', 'ignore', 'inherit'] });
  await once(child, 'spawn').catch((cause) => {
    throw new Error(`These tests need Debian's ${name} package. .ci/run installs it.`, { cause });
  });
  const closed = once(child, 'close');
  const url = `http://127.0.0.1:${port}`;
  await vi.waitUntil(async () => (await fetch(`${url}/-/ready`).catch(() => undefined))?.ok, PATIENCE_MS);
  return {
    url,
    async stop() {
      child.kill();
      await closed;
      await fs.rm(folder, { recursive: true, force: true });
    },
  };
}

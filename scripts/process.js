import { spawn } from 'node:child_process';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = path.resolve(fileURLToPath(import.meta.url), '../..');

const NO_TELEMETRY = { NEXT_TELEMETRY_DISABLED: '1', CHECKPOINT_DISABLE: '1', npm_config_update_notifier: 'false' };

/** Runs a program in the project's root and collects all that it prints. */
export function capture(program, args, env = {}) {
  return new Promise((resolve) => {
    const child = spawn(program, args, {
      cwd: ROOT,
      env: { ...process.env, ...NO_TELEMETRY, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
      // There npm is a batch file.
      shell: program === 'npm' && process.platform === 'win32',
    });
    let output = '';
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => (output += text));
    child.on('error', (error) => resolve({ ok: false, output: error.message }));
    child.on('close', (code) => resolve({ ok: code === 0, output }));
  });
}

/** Says nothing unless the program fails. */
export async function runQuietly(program, args, env) {
  const { ok, output } = await capture(program, args, env);
  if (!ok) throw new Error(output.trim());
}

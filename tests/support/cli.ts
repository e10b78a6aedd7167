import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { PACKAGE_ROOT } from '@/server/package-root';

export const HEADROOM = path.join(PACKAGE_ROOT, 'bin', 'headroom.js');

/** The developer's own settings must never lead a test to their database. */
function cleanEnv() {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(HEADROOM_|DATABASE_URL$)/.test(name)));
}

export function startNode(args: string[], options?: SpawnOptions) {
  return startProgram(process.execPath, args, options);
}

/** Starts a program and gathers what it prints. `options.env` adds to the environment. */
export function startProgram(program: string, args: string[], options: SpawnOptions = {}) {
  const env = { ...cleanEnv(), ...options.env } as NodeJS.ProcessEnv;
  const child = spawn(program, args, { cwd: PACKAGE_ROOT, ...options, env, stdio: 'pipe' });
  const printed = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (printed.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (printed.stderr += text));
  const finished = once(child, 'close').then(() => ({ code: child.exitCode, ...printed }));

  /** Resolves once standard output matches, and rejects if the program ends first. */
  function waitFor(pattern: RegExp): Promise<RegExpExecArray> {
    return new Promise((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(printed.stdout);
        if (match) resolve(match);
      };
      look();
      child.stdout.on('data', look);
      finished.then(() => reject(new Error(`Ended without printing ${pattern}:\n${printed.stderr}`)), reject);
    });
  }

  return { child, printed, finished, waitFor };
}

/** Runs `headroom` to its end, as a user would. */
export function runHeadroom(args: string[], options?: SpawnOptions) {
  return startNode([HEADROOM, ...args], options).finished;
}

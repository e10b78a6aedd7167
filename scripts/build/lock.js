import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT } from '../process.js';

const LOCK = path.join(ROOT, '.cache', 'build.lock');
const HEARTBEAT_MS = 1000;
const ABANDONED_AFTER_MS = 30_000;

function isGone(pid) {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return error.code === 'ESRCH';
  }
}

function tryToTake() {
  try {
    fs.writeFileSync(LOCK, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if (error.code !== 'EEXIST') throw error;
    return false;
  }
}

/** The heartbeat covers a holder whose process id has since gone to another program. */
function clearIfAbandoned() {
  try {
    const silent = Date.now() - fs.statSync(LOCK).mtimeMs > ABANDONED_AFTER_MS;
    if (silent || isGone(Number(fs.readFileSync(LOCK, 'utf8')))) fs.rmSync(LOCK);
  } catch (error) {
    if (error.code !== 'ENOENT') throw error;
  }
}

/** Commands started side by side take turns, so that none runs what another is half-way through writing. */
export async function withBuildLock(work) {
  fs.mkdirSync(path.dirname(LOCK), { recursive: true });
  while (!tryToTake()) {
    clearIfAbandoned();
    await sleep(100);
  }
  const heartbeat = setInterval(() => fs.utimes(LOCK, new Date(), new Date(), () => {}), HEARTBEAT_MS);
  try {
    await work();
  } finally {
    clearInterval(heartbeat);
    fs.rmSync(LOCK, { force: true });
  }
}

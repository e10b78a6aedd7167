#!/usr/bin/env node
import { existsSync } from 'node:fs';

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`headroom: needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

const parent = process.ppid;
const args = process.argv.slice(2);
const hotReload = args.includes('--dev');

// An installed package comes built and has no scripts/. A checkout builds whatever is missing or stale.
const builder = new URL('../scripts/build/index.js', import.meta.url);
if (existsSync(builder)) {
  const { buildOrExit } = await import(builder.href);
  const servesConsole =
    args[0] === 'serve' && !args.some((arg) => ['--dev', '--api-only', '--help', '-h'].includes(arg));
  await buildOrExit(servesConsole ? ['server', 'console'] : ['server']);
}

// npm passes SIGTERM only to the shell between it and us, and some shells die without passing it on.
if (process.env.npm_lifecycle_event === 'start' && process.env.npm_package_name === 'headroom-noc') {
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    process.kill(process.pid, 'SIGTERM');
  }, 250).unref();
}

process.env.NODE_ENV = hotReload ? 'development' : 'production';
await import('../dist/main.js');

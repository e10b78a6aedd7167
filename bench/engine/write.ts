import { writeFile } from 'node:fs/promises';
import { cellsFor, inCalls, Traffic } from '../engine-traffic';

// Given a file, a number of bearers and a number of commands, it writes a line of JSON for each call's worth of commands.
// An empty line stands between those that fill the network and those that are timed.

const [file = '', bearers, commands] = process.argv.slice(2);
const traffic = new Traffic(cellsFor(Number(bearers)));
const lines = [...inCalls(traffic.fill(Number(bearers))), '', ...inCalls(traffic.churn(Number(commands)))];
await writeFile(
  file,
  lines.map((line) => `${line}\n`),
);

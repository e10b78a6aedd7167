import { open } from 'node:fs/promises';
import { apply, type Command } from '@/server/engine';
import { limitHeapGrowth } from '@/server/heap';
import { cellsFor, countBearers, createBenchNetwork } from '../engine-traffic';

// Plays a file from write.ts, given its path and its number of bearers, and prints a Played as JSON. Commands are parsed
// a call at a time, as in the server: no id is a string that the engine has met before. Only `apply` is timed.

export interface Played {
  commands: number;
  ms: number;
  refused: number;
  dropped: number;
  bearers: number;
}

limitHeapGrowth();
const [file = '', bearers] = process.argv.slice(2);
const network = createBenchNetwork(cellsFor(Number(bearers)));
const fromScratch = (): Played => ({ commands: 0, ms: 0, refused: 0, dropped: 0, bearers: countBearers(network) });
let played = fromScratch();
let now = Date.now();

function play(commands: readonly Command[]): void {
  const startedMs = performance.now();
  for (const command of commands) {
    const result = apply(network, command, now++);
    if (result.outcome === 'refused') played.refused += 1;
    played.dropped += result.dropped.length;
  }
  played.ms += performance.now() - startedMs;
  played.commands += commands.length;
}

for await (const line of (await open(file)).readLines()) {
  if (line === '') played = fromScratch();
  else play(JSON.parse(line) as Command[]);
}
console.log(JSON.stringify(played));

import os from 'node:os';
import { formatCount } from '@/lib/units';
import { startSharedPostgres } from '@/tests/support/postgres';
import { benchCapture } from './capture';
import { benchClassify } from './classify';
import { benchDiameter } from './diameter';
import { benchEngine } from './engine';
import { benchFailover } from './failover';
import type { Figure } from './figure';
import { benchImport } from './import';
import { benchBusy } from './large/busy';
import { benchReportToScreen } from './large/report-to-screen';
import { benchScreens } from './large/screens';
import { stopLargeServer } from './large/server';
import { benchPreview } from './preview';

const BENCHMARKS: Record<string, () => Promise<Figure[]>> = {
  engine: benchEngine,
  import: benchImport,
  preview: benchPreview,
  diameter: benchDiameter,
  classify: benchClassify,
  capture: benchCapture,
  failover: benchFailover,
  // These share one large server, which would disturb the others, so they come last.
  screens: benchScreens,
  pixel: benchReportToScreen,
  busy: benchBusy,
};

const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown.length > 0) {
  console.error(`There is no benchmark ${unknown.join(', ')}. Choose from ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}

console.log(
  `${os.availableParallelism()} cores of ${os.cpus()[0]?.model ?? 'an unknown processor'}, Node ${process.versions.node}\n`,
);
const stopPostgres = await startSharedPostgres();
try {
  for (const [name, run] of Object.entries(BENCHMARKS)) {
    if (asked.length > 0 && !asked.includes(name)) continue;
    for (const { name, value, unit, aim } of await run()) {
      const figure = Number.isInteger(value) ? formatCount(value) : value.toFixed(1);
      console.log(`${name.padEnd(48)}${figure.padStart(10)} ${unit.padEnd(12)}${aim ? ` aim: ${aim}` : ''}`.trimEnd());
    }
  }
} finally {
  await stopLargeServer();
  await stopPostgres();
}

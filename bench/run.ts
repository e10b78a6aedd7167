import { BENCHMARKS, ON_LARGE_SERVER } from './benchmarks';
import { describeFigure } from './figure';

// Runs the benchmarks that are named, and prints their figures.

const names = process.argv.slice(2);
try {
  for (const name of names) {
    console.log(`\n${name}`);
    for (const figure of (await BENCHMARKS[name]?.()) ?? []) console.log(describeFigure(figure));
  }
} finally {
  if (names.some((name) => ON_LARGE_SERVER.includes(name))) await (await import('./large/server')).stopLargeServer();
}

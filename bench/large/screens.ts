import { percentile, type Figure } from '../figure';
import { cellConfig } from './population';
import { questionsOf } from './questions';
import { largeServer } from './server';
import { sendCommands } from './traffic';

const ROUNDS = 6;
const BACKGROUND_PER_SECOND = 100;
const AIM = 'under 300' as const;
const SLOWEST_NAMED = 8;

interface Timing {
  readonly screen: string;
  readonly question: string;
  readonly ms: number;
}

/** Each answer is worked out for its asker: none comes from those that consoles share. */
export async function benchScreens(): Promise<Figure[]> {
  const server = await largeServer();
  const stopTraffic = sendCommands(server.url, BACKGROUND_PER_SECOND);
  const timings: Timing[] = [];
  try {
    for (let round = 0; round < ROUNDS; round += 1) {
      for (const [screen, questions] of Object.entries(await questionsOf(server, round))) {
        // Any change of configuration makes the server forget its shared answers.
        await server.call('PUT', '/cells', [cellConfig(0)]);
        for (const [question, ask] of Object.entries(questions)) {
          const startedAt = performance.now();
          await ask();
          timings.push({ screen, question, ms: Math.round(performance.now() - startedAt) });
        }
      }
    }
  } finally {
    await stopTraffic();
  }

  const figures = (nameOf: (timing: Timing) => string, share: number): Figure[] =>
    [...new Set(timings.map(nameOf))].map((name) => {
      const times = timings.filter((timing) => nameOf(timing) === name).map(({ ms }) => ms);
      return { name, value: percentile(times, share), unit: 'ms' };
    });
  return [
    ...server.size,
    ...figures(() => 'Any screen, search or page, p95', 0.95).map((figure) => ({ ...figure, aim: AIM })),
    ...figures(({ screen }) => `  ${screen}, p95`, 0.95).map((figure) => ({ ...figure, aim: AIM })),
    ...figures(({ screen, question }) => `  slowest: ${screen}, ${question}`, 0.5)
      .sort((a, b) => b.value - a.value)
      .slice(0, SLOWEST_NAMED)
      .map((figure) => ({ ...figure, unit: 'ms, median' })),
  ];
}

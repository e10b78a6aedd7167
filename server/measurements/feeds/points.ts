import { SECOND_MS } from '@/lib/time';
import type { Series } from './prometheus';

const STRING = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
const SELECTOR = new RegExp(String.raw`^(?!(?:nan|inf)$)(?:[a-z_:][\w:]*)?\s*(?:\{(?:[^"'{}#]|${STRING})*\})?$`, 'i');

export interface Point extends Series {
  /** When Prometheus took it in. An expression does not tell. */
  readonly storedAt?: number;
  /** It is past Prometheus's look-back, or its series has stopped. */
  readonly ended?: boolean;
}

/**
 * The latest value of each series. An instant query gives the time of asking, and forgets a sample after five
 * minutes. For a plain selector, further queries get round both; for an expression there is no way.
 */
export async function latestPoints(
  ask: (query: string) => Promise<Series[]>,
  query: string,
  lookBackMs: number,
): Promise<Point[]> {
  const live = await ask(query);
  if (!SELECTOR.test(query)) return live;

  const window = `${Math.ceil(lookBackMs / SECOND_MS)}s`;
  const timed = async (series: Series[], timeQuery: string, ended: boolean): Promise<Point[]> => {
    if (series.length === 0) return [];
    const times = new Map((await ask(timeQuery)).map((time) => [identityOf(time), time.value]));
    return series.flatMap((one) => {
      const seconds = times.get(identityOf(one));
      return seconds ? [{ ...one, storedAt: Math.round(seconds * SECOND_MS), ended }] : [];
    });
  };
  const ended = await ask(`last_over_time(${query}[${window}]) unless ${query}`);
  return [
    ...(await timed(live, `timestamp(${query})`, false)),
    ...(await timed(ended, `max_over_time(timestamp(${query})[${window}:1m]) unless ${query}`, true)),
  ];
}

/** Functions drop a series' name. */
function identityOf({ labels }: Series): string {
  const names = Object.keys(labels).filter((name) => name !== '__name__');
  return JSON.stringify(names.sort().map((name) => [name, labels[name]]));
}

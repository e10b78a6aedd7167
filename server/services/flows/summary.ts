import type { Totals, Way } from '@/server/flows';
import type { Context } from '../context';

export interface FlowsSummary {
  readonly live: {
    readonly sessions: number;
    readonly dataSessions: number;
    readonly filters: number;
    readonly learntFilters: number;
    readonly flows: number;
    readonly bestEffort: number;
    readonly byWay: Partial<Record<Way, number>>;
  };
  readonly totals: Totals;
  /** Newest first, and never their secrets. */
  readonly keys: { readonly id: number; readonly since: number }[];
}

export async function summariseFlows({ runtime, surveys }: Context): Promise<FlowsSummary> {
  const live = await surveys.share(['flows'], () => countLive(surveys));
  const { totals, keys } = await runtime.read((_, { core }) => core);
  return { live, totals, keys: keys.map(({ id, since }) => ({ id, since })) };
}

async function countLive(surveys: Context['surveys']): Promise<FlowsSummary['live']> {
  const byWay: FlowsSummary['live']['byWay'] = {};
  const live = { sessions: 0, dataSessions: 0, filters: 0, learntFilters: 0, flows: 0, bestEffort: 0, byWay };
  await surveys.walk(
    (_, { sessions }) => sessions.values(),
    ({ connection, templates, flows }) => {
      live.sessions += 1;
      if (connection) live.dataSessions += 1;
      live.filters += templates.length;
      live.flows += flows.length;
      for (const { origin } of templates) if (origin === 'learnt') live.learntFilters += 1;
      for (const { way, bestEffort } of flows) {
        byWay[way] = (byWay[way] ?? 0) + 1;
        if (bestEffort) live.bestEffort += 1;
      }
    },
  );
  return live;
}

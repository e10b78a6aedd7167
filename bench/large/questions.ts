import { DAY_MS } from '@/lib/time';
import { LTE_POLICY } from '@/server/engine';
import { RANGE_NAMES } from '@/server/services/schemas/history';
import { cellName, imsiOf, ipOf } from './population';
import type { LargeServer } from './server';

export type Questions = Record<string, () => Promise<unknown>>;

const WIDER = {
  ...LTE_POLICY,
  levels: LTE_POLICY.levels.map((row) => ({ ...row, arpThreshold: row.arpThreshold - 2 })),
};

function named(entries: [string, Questions[string]][]): Questions {
  return Object.fromEntries(entries);
}

/** What each screen asks, by screen. The first cells have the most history. */
export async function questionsOf(server: LargeServer, round: number): Promise<Record<string, Questions>> {
  const { trpc, viewer, call } = server;
  const { history, alarms, policies } = trpc;
  const cell = cellName(round);
  const ue = 1_000 + round;
  const { items, nextCursor } = await history.decisions.query({ kinds: ['DROP'], cell });
  const { id = 0, ueRef = '', subject } = items.at(-1) ?? {};
  const { id: alarm = 0 } = (await alarms.list.query({ state: 'cleared', cell })).items[0] ?? {};
  const filters = {
    all: {},
    cell: { cell },
    cause: { cause: 'BARRED' },
    service: { service: subject?.service },
    ARP: { arp: 12 },
    critical: { critical: true },
    'no match': { cause: 'MANUAL' },
    'cell and critical': { cell, critical: true },
    UE: { ueRef },
  };
  const searches = {
    all: {},
    IMSI: { text: imsiOf(ue) },
    'part of an IMSI': { text: imsiOf(ue).slice(-4) },
    address: { text: ipOf(ue) },
    prefix: { text: `10.0.${16 * round}.0/20` },
    cell: { cell },
    QCI: { qci: 1 },
    ARP: { arp: 12 },
    'next page': { after: ueRef },
  };
  const get = (path: string): [string, Questions[string]] => [path.split('=')[0] ?? '', () => call('GET', path)];

  return {
    'Overview and wall': named([
      ['all cells', () => trpc.cells.changes.query({})],
      ['all cells, as a viewer', () => viewer.trpc.cells.changes.query({})],
      ['latest drops', () => history.decisions.query({ limit: 25 })],
      ...RANGE_NAMES.flatMap((range) =>
        Object.entries({
          [`headlines, ${range}`]: () => history.headlines.query({ range }),
          [`load, ${range}`]: () => history.load.query({ range }),
        }),
      ),
    ]),
    'A cell': named([
      ['details', () => trpc.cells.get.query({ cell })],
      ['who goes first', () => trpc.cells.lineup.query({ cell, offset: 0, limit: 25 })],
      ['level changes', () => history.levelChanges.query({ cell })],
      ['relief', () => policies.relief.query({ cell })],
      ...RANGE_NAMES.map((range): [string, Questions[string]] => [
        `load, ${range}`,
        () => history.load.query({ range, cell }),
      ]),
    ]),
    Sessions: named([
      ['a subscriber', () => trpc.subscribers.get.query({ ueRef })],
      ...Object.entries(searches).flatMap(([name, search]) =>
        Object.entries({
          [name]: () => trpc.subscribers.search.query(search),
          [`${name}, as a viewer`]: () => viewer.trpc.subscribers.search.query(search),
        }),
      ),
    ]),
    Drops: named([
      ['one decision', () => history.decision.query({ id })],
      ['next page', () => history.decisions.query({ cursor: nextCursor ?? undefined })],
      ['list, as a viewer', () => viewer.trpc.history.decisions.query({})],
      ...Object.entries(filters).flatMap(([name, filter], index) =>
        [...new Set([RANGE_NAMES[(round + index) % RANGE_NAMES.length] ?? '15m', '30d' as const])].flatMap((range) =>
          Object.entries({
            [`list, ${name}, ${range}`]: () => history.decisions.query({ ...filter, range }),
            [`chart, ${name}, ${range}`]: () => history.timeline.query({ ...filter, range }),
            [`breakdown, ${name}, ${range}`]: () => history.breakdown.query({ ...filter, range }),
          }),
        ),
      ),
    ]),
    Alarms: {
      counts: () => alarms.counts.query(),
      open: () => alarms.list.query({ state: 'open' }),
      cleared: () => alarms.list.query({ state: 'cleared' }),
      one: () => alarms.get.query({ id: alarm }),
      'its load': () => alarms.load.query({ id: alarm }),
      'its harm': () => alarms.harm.query({ id: alarm }),
      'its decisions': () => alarms.decisions.query({ id: alarm, order: 'newest', limit: 25 }),
    },
    Policies: {
      table: () => policies.get.query({ name: 'default' }),
      census: () => policies.census.query({ name: 'default' }),
      warnings: () => call('GET', '/policies/default/warnings'),
      preview: () => policies.preview.query({ name: 'default' }),
      'preview of a draft': () => policies.previewDraft.mutate({ name: 'default', policy: WIDER }),
    },
    Flows: {
      summary: () => trpc.flows.summary.query(),
      sessions: () => trpc.flows.sessions.query({}),
      'search of all sessions': () => trpc.flows.sessions.query({ all: true, text: ipOf(ue) }),
    },
    'REST listings': named([
      ...['/cells', '/bearers', `/bearers?cell=${cell}`, '/drops', `/drops?ue=${imsiOf(ue)}`, '/alarms'].map(get),
      get(`/drops?from=${new Date(Date.now() - 9 * DAY_MS).toISOString()}`),
      ['/bearers, as a viewer', () => viewer.call('GET', '/bearers')],
      ['/metrics', () => server.send('/metrics').then(textOf)],
    ]),
  };
}

async function textOf(response: Response): Promise<string> {
  if (!response.ok) throw new Error(`${response.url}: ${response.status}`);
  return response.text();
}

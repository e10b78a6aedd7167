import { expect, test } from 'vitest';
import { explainFlow, type Fallback, type PlaneResult } from '@/server/flows';
import { edited, imsi, policyIn, world } from './fixture';

/** UE 1 is in a cell whose budget another UE's video call has taken, as has a third's in small-2. */
function crowded(hears: string[], rules = edited(() => undefined)) {
  const town = world(rules);
  for (const [n, cell] of [
    [2, 'small'],
    [3, 'small-2'],
  ] as const) {
    town.connect(n, { cell });
    town.ask(`call-${n}`, 'Video call', { session: `s${n}` });
  }
  town.connect(1, { cell: 'small', hears });
  return town;
}
const ordered = (fallback: Fallback[]) => edited(({ settings }) => (settings.fallback = fallback));
const pathOf = ({ flow }: PlaneResult) =>
  flow?.path.map(({ step, cell = '-', obstacle = 'ok' }) => `${step} ${cell} ${obstacle}`);
const REFUSED = 'SERVING_CELL small NO_CAPACITY';

test('the first neighbour that is heard and has room takes the UE, at no cost to anybody', () => {
  const { ask, bearerOf, plane } = crowded(['wifi', 'elsewhere', 'small-2', 'nr']);
  const result = ask('v', 'Video call');
  expect(pathOf(result)).toEqual([REFUSED, 'NEIGHBOUR small-2 NO_CAPACITY', 'NEIGHBOUR nr ok']);
  expect(result).toMatchObject({ outcome: 'ok', dropped: [] });
  expect(bearerOf('v')?.cell).toBe('nr');
  expect(plane.core.totals.byFallback).toEqual({ NEIGHBOUR: 1 });
  expect(explainFlow(result.flow!)).toContain('The UE was moved to nr (5G), which admitted it.');
});

test("the operator's order decides, and a policy's own comes before that", () => {
  const rules = ordered(['OTHER_ACCESS', 'NEIGHBOUR']);
  expect(pathOf(crowded(['nr', 'wifi'], rules).ask('v', 'Video call'))).toEqual([REFUSED, 'OTHER_ACCESS wifi ok']);
  policyIn(rules, 'Video call').fallback = ['BEST_EFFORT'];
  expect(pathOf(crowded(['nr', 'wifi'], rules).ask('v', 'Video call'))).toEqual([REFUSED, 'BEST_EFFORT small ok']);
});

test('best effort rides the default bearer, says so, and can be released', () => {
  const { ask, run, bearerOf, plane } = crowded([]);
  const result = ask('v', 'Video call');
  expect(pathOf(result)).toEqual([
    REFUSED,
    'NEIGHBOUR - NONE_HEARD',
    'OTHER_ACCESS - NONE_HEARD',
    'BEST_EFFORT small ok',
  ]);
  expect(result).toMatchObject({ outcome: 'ok', bearer: `${imsi(1)}/5`, flow: { state: 'BEST_EFFORT' } });
  expect(bearerOf('v')).toBeUndefined();
  expect(run({ op: 'request', session: 's2', flow: 'v', qci: 9, arp: { level: 9 } }).reason).toBe('DUPLICATE_ID');
  expect(run({ op: 'release', flow: 'v' }).outcome).toBe('ok');
  expect(plane.of('s1').flows).toEqual([]);
});

test('with nothing left it is refused where it stands, and the path is kept', () => {
  const { ask, network, plane } = crowded(['small-2'], ordered(['NEIGHBOUR']));
  expect(ask('v', 'Video call')).toMatchObject({ outcome: 'refused', reason: 'NO_CAPACITY' });
  expect(network.ues.get(imsi(1))?.cell.config.id).toBe('small');
  expect(plane.of('s1').ended).toMatchObject([{ ending: 'REFUSED', path: [{ cell: 'small' }, { cell: 'small-2' }] }]);
});

test('a policy that may not share a bearer is never best effort', () => {
  const { ask } = crowded(
    [],
    edited((rules) => (policyIn(rules, 'Video call').separateKeys = true)),
  );
  expect(pathOf(ask('v', 'Video call'))?.at(-1)).toBe('BEST_EFFORT small NEEDS_OWN_BEARER');
});

test('a cell that bars the flow, or would cost the UE another, has no room', () => {
  const { ask, run, connect } = crowded(['nr', 'wifi']);
  connect(1, { session: 'radio', cell: 'small', profile: 'Public safety' });
  ask('p', 'Push-to-talk', { session: 'radio' });
  run({ op: 'report', cell: 'nr', dlPct: 99, ulPct: 0 });
  expect(pathOf(ask('v', 'Video call'))?.slice(1, 3)).toEqual([
    'NEIGHBOUR nr BARRED',
    'OTHER_ACCESS wifi WOULD_LOSE_FLOWS',
  ]);
});

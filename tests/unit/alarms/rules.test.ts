import { describe, expect, test } from 'vitest';
import { summarise } from '@/server/services/alarms/rules/words';
import { lost, MINUTE, moved, standing, startBoard } from './rig';

const at = (now: number, cell = {}) => standing(now, { a: cell });

describe('congestion', () => {
  test('an episode is one alarm, whose severity follows the level and whose peak stays', () => {
    const { round, alarms, events } = startBoard();
    round(at(9), moved(1, 0, 1), moved(2, 1, 2), moved(3, 2, 5), moved(4, 5, 4), moved(5, 4, 3), moved(6, 3, 0));
    round(at(9), moved(7, 0, 1));
    expect(events().map(({ type, alarm }) => `${type} ${alarm.severity}`)).toEqual([
      'raised warning',
      'severity_changed minor',
      'severity_changed critical',
      'note critical',
      'severity_changed major',
      'cleared major',
      'raised warning',
    ]);
    expect(alarms()).toMatchObject([
      { raisedAt: 1, clearedAt: 6, peakSeverity: 'critical', facts: { peakLevel: 5 } },
      { raisedAt: 7, clearedAt: null },
    ]);
  });

  test('an acknowledgement is asked for again only above the severity that was seen', () => {
    const { round, board } = startBoard();
    round(at(1), moved(1, 0, 2));
    board.acknowledge(board.all()[0], 2, 'Ada');
    round(at(4), moved(3, 2, 1), moved(4, 1, 2));
    expect(board.all()[0].acknowledged).toMatchObject({ by: 'Ada' });
    round(at(5), moved(5, 2, 3));
    expect(board.all()[0].acknowledged).toBeNull();
  });

  test('shelving outlasts a rise, and ends on time', () => {
    const { round, board, events } = startBoard();
    round(at(1), moved(1, 0, 1));
    board.shelve(board.all()[0], 1, { until: 100, by: 'Ada', reason: 'Known' });
    round(at(99), moved(50, 1, 4));
    expect(board.all()[0].shelved).not.toBeNull();
    round(at(150));
    expect(events().at(-1)).toMatchObject({ type: 'unshelved', at: 100, alarm: { shelved: null } });
  });

  test('"nothing was done" is said only while it is true', () => {
    const { round, board } = startBoard();
    round(at(1, { observing: true }), moved(1, 0, 1));
    expect(summarise(board.all()[0])).toContain('Observing only: nothing was done.');
    round(at(2));
    expect(summarise(board.all()[0])).toContain('For part of the time');
  });

  test('a fact newer than the standing is not taken for a removed cell', () => {
    const { round, board } = startBoard();
    round(at(1, { level: 0 }), moved(2, 0, 1));
    expect(board.all()).toHaveLength(1);
  });

  test.for([
    ['removed', standing(7 * MINUTE, {}), 0],
    ['removed and added again', at(7 * MINUTE, { level: 0 }), 1],
  ] as const)('a cell that is %s has no episode', ([, after, left]) => {
    const { round, board } = startBoard();
    round(at(6 * MINUTE), moved(0, 0, 2, 'NO_CANDIDATES'), lost(6 * MINUTE));
    expect(board.all()).toHaveLength(3);
    round(after);
    expect(board.all().map(({ kind }) => kind)).toEqual(Array(left).fill('CRITICAL_LOSS'));
  });
});

describe('unrelieved congestion', () => {
  const stuck = (minute: number) => moved(minute * MINUTE, 1, 1, 'NO_CANDIDATES');
  const relieved = (minute: number) => moved(minute * MINUTE, 1, 1);
  const STORY = [moved(0, 0, 1), stuck(1), relieved(5), stuck(6), relieved(12), stuck(12.5), relieved(14)];

  test('it must last five minutes to be raised, and be gone for one to clear', () => {
    const { round, alarms } = startBoard();
    round(at(20 * MINUTE), ...STORY);
    expect(alarms('UNRELIEVED')).toMatchObject([
      { raisedAt: 11 * MINUTE, clearedAt: 15 * MINUTE, facts: { episode: 1 } },
    ]);
  });

  test('living through it gives what reading it afterwards does', () => {
    const [live, late] = [startBoard(), startBoard()];
    for (let now = 0; now <= 20 * MINUTE; now += 10_000)
      live.round(at(now), ...STORY.filter((fact) => fact.at === now));
    late.round(at(20 * MINUTE), ...STORY);
    expect(live.events()).toEqual(late.events());
  });

  test('the brake is one alarm, not one for each cell that it holds', () => {
    const { round, alarms } = startBoard();
    const braked = standing(6 * MINUTE, { a: {}, b: {} }, { brakeEngagedAt: 1 });
    round(braked, moved(1, 0, 2, 'BRAKE'), { ...moved(2, 0, 2, 'BRAKE'), cell: 'b' });
    round(standing(7 * MINUTE, { a: {}, b: {} }));
    expect(alarms().filter(({ kind }) => kind !== 'CONGESTION')).toMatchObject([
      { kind: 'BRAKE', cell: null, raisedAt: 1, clearedAt: 7 * MINUTE },
    ]);
  });
});

test("a cell's burst of critical losses is one alarm, which clears after five quiet minutes", () => {
  const { round, alarms } = startBoard();
  const burst = [
    lost(0),
    lost(1, { cell: 'b' }),
    lost(MINUTE, { refused: true }),
    lost(4 * MINUTE, { service: 'Video' }),
  ];
  round(standing(10 * MINUTE, { a: {}, b: {} }), ...burst, lost(10 * MINUTE));
  expect(alarms().map((alarm) => [alarm.cell, alarm.clearedAt, summarise(alarm)])).toEqual([
    ['a', 9 * MINUTE, '2 dropped and 1 refused. The latest: Video.'],
    ['b', 5 * MINUTE + 1, 'Dropped: Voice.'],
    ['a', null, 'Dropped: Voice.'],
  ]);
});

import { expect, test } from 'vitest';
import { SilenceWatch } from '@/server/services/alarms/rules/silence';
import { MINUTE, standing, startBoard } from './rig';

/** 150 cells that report in turn, each every 15 minutes, and count as silent after 20. Times are in minutes. */
function play(minutes: number, { isDown = (_cell: number, _now: number) => false as boolean, away = [0, 0] }) {
  const { board, round, alarms } = startBoard();
  const cells: Record<string, { lastReportAt: number | null }> = { unused: { lastReportAt: null } };
  let watch = new SilenceWatch(20 * MINUTE, 0);
  for (let now = 0; now <= minutes; now++) {
    if (now >= away[0] && now < away[1]) continue;
    if (now === away[1]) watch = new SilenceWatch(20 * MINUTE, now * MINUTE);
    for (let cell = now % 15; cell < 150; cell += 15) {
      if (!isDown(cell, now)) cells[`c${cell}`] = { lastReportAt: now * MINUTE };
    }
    round(standing(now * MINUTE, cells));
    watch.follow(board, standing(now * MINUTE, cells));
  }
  return alarms().map(({ kind, cell, peakSeverity, raisedAt, clearedAt }) => {
    return [kind, cell, peakSeverity, raisedAt / MINUTE, clearedAt && clearedAt / MINUTE];
  });
}

test('a cell that stops is silent until it reports again', () => {
  const isDown = (cell: number, now: number) => cell === 3 && now > 20 && now < 60;
  expect(play(90, { isDown })).toEqual([['SILENT_CELL', 'c3', 'minor', 18 + 20, 63]]);
});

test('a feed that stops and comes back is one alarm, though its cells fall silent and return in turn', () => {
  const isDown = (_cell: number, now: number) => now > 30 && now < 90;
  // Ten cells return each minute, so twenty are left after thirteen of them.
  expect(play(150, { isDown })).toEqual([['SILENT_FEED', null, 'critical', 30 + 20, 90 + 12]]);
});

test('losing half of the cells stops at twenty alarms of their own', () => {
  const alarms = play(90, { isDown: (cell, now) => cell < 75 && now > 30 });
  expect(alarms.filter(([kind]) => kind === 'SILENT_CELL')).toHaveLength(20);
  expect(alarms.filter(([kind]) => kind === 'SILENT_FEED')).toEqual([['SILENT_FEED', null, 'major', 41, null]]);
});

test('our own downtime is nobody’s silence', () => {
  expect(play(200, { away: [30, 120] })).toEqual([]);
});

test('a restart neither clears nor doubles a silent feed', () => {
  const isDown = (_cell: number, now: number) => now > 30;
  expect(play(120, { isDown, away: [60, 65] })).toEqual([['SILENT_FEED', null, 'critical', 50, null]]);
});

import { describe, expect, test } from 'vitest';
import { arrangeCells, gbrUsePct, type Arrangement } from '@/components/cells/arrange';
import { formOf, readCellForm } from '@/components/cells/cell-form';
import type { CellSummary } from '@/server/services/network/cell-summary';

const CELL = { id: 'A', policy: 'default', dlKbps: 150_123, ulKbps: 50_000, gbrDlKbps: 1_000, gbrUlKbps: 0 };

function summary(id: string, dlPct: number | null, more: Partial<CellSummary> = {}): CellSummary {
  return {
    ...CELL,
    id,
    level: 0,
    levelSince: null,
    silent: false,
    unrelieved: null,
    load: dlPct === null ? null : { at: 0, dlPct, ulPct: 0, dlModelled: false, ulModelled: false },
    usage: { dlKbps: 0, ulKbps: 0, gbrDlKbps: 250, gbrUlKbps: 0, bearers: 0, sessions: 0 },
    ...more,
  };
}

describe('the cell form', () => {
  const UNKNOWN = { ...CELL, mode: 'observe' as const, dlKbps: 0, ulKbps: 0, gbrDlKbps: 0 };

  test.each([
    CELL,
    UNKNOWN,
    { ...CELL, mode: 'enforce' as const, latitude: -1e-7, longitude: 0, ecgi: '310-026-1234567' },
  ])('gives an untouched cell back unchanged', (cell) => {
    expect(readCellForm(formOf(cell)).cell).toStrictEqual(cell);
  });

  test('leaves an unknown capacity blank, and asks for it before enforcing', () => {
    expect(formOf(UNKNOWN).dlKbps).toBe('');
    expect(readCellForm({ ...formOf(UNKNOWN), mode: 'enforce' }).errors).toMatchObject({ dlKbps: 'is required' });
  });

  test('reads a position and an ECGI as they are typed', () => {
    const typed = { latitude: '41°30′ S', longitude: '2,25', ecgi: '001-01-411-1' };
    expect(readCellForm({ ...formOf(CELL), ...typed }).cell).toMatchObject({
      latitude: -41.5,
      longitude: 2.25,
      ecgi: '001-01-0019B01',
    });
  });

  test('names every field at fault, and no other', () => {
    expect(readCellForm({ ...formOf(CELL), id: ' ', dlKbps: 'abc', gbrDlKbps: '', gbrUlKbps: '51M' })).toEqual({
      cell: undefined,
      errors: {
        id: 'must not be empty',
        dlKbps: expect.stringContaining('must be a rate'),
        gbrDlKbps: 'is required',
        gbrUlKbps: 'must not be above the uplink capacity',
      },
    });
  });
});

describe('the table of cells', () => {
  const cells = [
    summary('New', null),
    summary('Site-10', 0, { area: 'Gràcia' }),
    summary('Site-2', 90, { level: 2, policy: '5g' }),
    summary('Quiet', 85, { level: 1, silent: true }),
  ];
  const arranged = (view: Partial<Arrangement>) =>
    arrangeCells(cells, { q: '', policy: '', level: '', sort: 'name', order: 'asc', ...view }).map(({ id }) => id);

  test('puts a cell with no data last in either order', () => {
    expect(arranged({ sort: 'downlink' })).toEqual(['Site-10', 'Quiet', 'Site-2', 'New']);
    expect(arranged({ sort: 'downlink', order: 'desc' })).toEqual(['Site-2', 'Quiet', 'Site-10', 'New']);
  });

  test.each([
    [{ level: '0' }, ['Site-10']],
    [{ level: 'congested' }, ['Site-2']],
    [{ level: 'unknown' }, ['New', 'Quiet']],
    [{ policy: '5g' }, ['Site-2']],
    [{ q: 'site' }, ['Site-2', 'Site-10']],
    [{ q: ' GRACIA site' }, ['Site-10']],
  ])('filters by %j', (view, ids) => {
    expect(arranged(view)).toEqual(ids);
  });

  test('works out GBR use only where there is a budget', () => {
    expect(gbrUsePct(cells[0])).toBe(25);
    expect(gbrUsePct({ ...cells[0], gbrDlKbps: 0 })).toBeUndefined();
  });
});

import { expect, test } from 'vitest';
import { bestMatches } from '@/components/palette/best-matches';

const CELLS = [['Old-Harbour-1'], ['Harbour-10'], ['Harbour-1'], ['Café-2', 'Harbour'], ['***']] as const;
const find = (typed: string) => bestMatches(CELLS, typed, (texts) => texts).map(([name]) => name);

test.each([
  ['harbour 1', ['Harbour-1', 'Harbour-10', 'Old-Harbour-1']],
  ['  CAFE ', ['Café-2']],
  ['2 harbour', ['Café-2']],
  ['**', ['***']],
  ['quay', []],
  ['', CELLS.map(([name]) => name)],
])('"%s" finds %j', (typed, names) => expect(find(typed)).toEqual(names));

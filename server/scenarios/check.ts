import type { BearerView, Result } from '../engine';
import type { ExpectedBearer, ExpectedResult } from './scenario';

export interface Mismatch {
  /** The command or bearer that it is about. */
  readonly place: string;
  readonly field: string;
  readonly expected: unknown;
  readonly actual: unknown;
}

/** Only the fields that `expected` gives count. Lists go by position, and null stands for a field that is absent. */
function satisfies(actual: unknown, expected: unknown): boolean {
  if (typeof expected !== 'object' || expected === null) return (actual ?? null) === expected;
  if (typeof actual !== 'object' || actual === null) return false;
  if (Array.isArray(expected) && Array.isArray(actual) && expected.length !== actual.length) return false;
  return Object.entries(expected).every(([key, value]) => satisfies(Reflect.get(actual, key), value));
}

function compare(place: string, actual: object, expected: object): Mismatch[] {
  return Object.entries(expected)
    .map(([field, value]): Mismatch => ({ place, field, expected: value, actual: Reflect.get(actual, field) }))
    .filter((pair) => !satisfies(pair.actual, pair.expected));
}

/** A result leaves out the lists that are empty, but a scenario may expect them so. */
export function checkResult(place: string, result: Result, expected: ExpectedResult): Mismatch[] {
  return compare(place, { throttled: [], endedFlows: [], lostFlows: [], learning: [], ...result }, expected);
}

/** The list must be complete, but neither bearers nor their flows need be in any order. */
export function checkBearers(bearers: readonly BearerView[], expected: readonly ExpectedBearer[]): Mismatch[] {
  const live = new Map(bearers.map((bearer) => [bearer.bearer, bearer]));
  const mismatches = expected.flatMap((wanted, index): Mismatch[] => {
    const place = `expectBearers[${index}] (${wanted.bearer})`;
    const bearer = live.get(wanted.bearer);
    if (!bearer) return [{ place, field: 'bearer', expected: wanted.bearer, actual: undefined }];
    live.delete(wanted.bearer);
    return compare(place, bearer, wanted.flows ? { ...wanted, flows: wanted.flows.toSorted() } : wanted);
  });
  for (const actual of live.keys()) {
    mismatches.push({ place: 'expectBearers', field: 'bearer', expected: undefined, actual });
  }
  return mismatches;
}

export function describeMismatch({ place, field, expected, actual }: Mismatch): string {
  const show = (value: unknown): string => (value === undefined || value === null ? 'none' : JSON.stringify(value));
  return `${place}: ${field}: expected ${show(expected)}, got ${show(actual)}`;
}

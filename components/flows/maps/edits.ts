import { client } from '@/components/live/api';
import { InputError, type FieldFault } from '@/lib/input-error';
import { ANY_DATA_NETWORK, type FlowRules } from '@/server/flows/schemas/rules';
import type { Reader, Values } from '../form/reader';

/** One dialog's share of the rules. It finds its part by name, so that it fits whichever version is the latest. */
export interface Edit {
  /** Undefined for a part that is not there, or not yet. */
  readonly valuesIn: (rules: FlowRules) => Values | undefined;
  readonly blank: Values;
  /** The unchecked rules with the form in them, and the path at which it went. */
  readonly apply: (rules: FlowRules, read: Reader) => { rules: unknown; at: string };
}

export const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** In place of the one at that index, or else at the end. */
export function put(items: readonly unknown[], index: number, item: unknown): [items: unknown[], index: number] {
  return index < 0 ? [[...items, item], items.length] : [items.with(index, item), index];
}

export function dataNetworkInWords(dataNetwork: string): string {
  return dataNetwork === ANY_DATA_NETWORK ? 'any data network' : dataNetwork;
}

/** Takes in what somebody else changed. Where both changed a field, mine stays and is named. */
export function mergeValues(base: Values, mine: Values, theirs: Values): { merged: Values; clashes: string[] } {
  const changed = Object.keys(theirs).filter((name) => theirs[name] !== base[name] && theirs[name] !== mine[name]);
  const clashes = changed.filter((name) => mine[name] !== base[name]);
  const taken = Object.entries(theirs).filter(([name]) => changed.includes(name) && !clashes.includes(name));
  return { merged: { ...mine, ...Object.fromEntries(taken) }, clashes };
}

/** A fault of the whole document, as the form at that path should show it. */
export function faultAt(at: string, { field, message }: FieldFault): FieldFault {
  if (field === `${at}.descriptor`) return { field: '', message: `A descriptor ${message}.` };
  if (field.startsWith(`${at}.`)) return { field: field.slice(at.length + 1), message };
  return { field: '', message: field.endsWith('umbrella.policy') ? `An umbrella’s policy ${message}.` : message };
}

/** Applies a change to the latest rules. The server refuses it if yet another version comes between. */
export async function changeRules(change: (latest: FlowRules) => FlowRules): Promise<void> {
  const { version, rules } = await client.flows.rules.query();
  await client.flows.saveRules.mutate({ baseVersion: version, rules: change(rules) });
}

export function requireUnchanged(seen: unknown, latest: unknown): void {
  if (!isSame(seen, latest))
    throw new InputError('Somebody else has just changed this, so nothing was done. Look at it again.');
}

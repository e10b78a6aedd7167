import { formatPct, listInWords, plural } from '@/lib/units';
import type { Outcome } from '@/server/services/policies/outcome';

/** "3 drops and 1 throttle". Empty where nothing is shed. */
export function costInWords({ drops, throttles }: Pick<Outcome, 'drops' | 'throttles'>): string {
  return listInWords(
    [drops > 0 && plural(drops, 'drop'), throttles > 0 && plural(throttles, 'throttle')].filter(
      (part) => part !== false,
    ),
  );
}

export function outcomeInWords(outcome: Outcome): string {
  const cost = costInWords(outcome);
  const load = formatPct(outcome.loadPct);
  if (outcome.level > 0) return `Stuck at level ${outcome.level}, ${load}${cost && `, after ${cost}`}`;
  if (outcome.blindLevel) {
    return `At level ${outcome.blindLevel}, relief unknown: ${cost || 'nobody shed'} on the next report`;
  }
  return cost ? `Relieved to ${load} by ${cost}` : 'Not congested';
}

import { listInWords, plural } from '@/lib/units';
import type { Rulebook } from '@/server/engine';

/** "would take QCI 9 from 412 live bearers and change the type of QCI 2 under 3 live bearers". */
export function describeStranded(countByQci: ReadonlyMap<number, number>, rulebook: Rulebook): string | undefined {
  if (countByQci.size === 0) return undefined;
  const harms = [...countByQci]
    .sort(([a], [b]) => a - b)
    .map(([qci, count]) =>
      rulebook.findQci(qci)
        ? `change the type of QCI ${qci} under ${plural(count, 'live bearer')}`
        : `take QCI ${qci} from ${plural(count, 'live bearer')}`,
    );
  return `would ${listInWords(harms)}`;
}

/** Then no bearer can be stranded, and none need be looked at. */
export function keepsEveryQci(active: Rulebook, draft: Rulebook): boolean {
  return active.policy.qci.every((row) => draft.findQci(row.qci)?.resourceType === row.resourceType);
}

import { fold } from '@/server/files/rows';
import type { MetricKey, Unit } from '@/server/services/schemas/mapping';

export type Side = 'dl' | 'ul';

interface Recipe {
  readonly counter: string;
  /** Added to it, where the file has them. */
  readonly plus?: readonly string[];
  readonly total?: string;
  readonly unit: Unit;
}

export interface Counters {
  readonly columns: string[];
  readonly unit: Unit;
  readonly total?: string;
}

function sharedRecipes(side: Side): Recipe[] {
  return [
    // TS 28.552 5.1.1.2 and TS 32.425 4.5.
    { counter: `RRU.PrbTot${side}`, unit: 'percent' },
    { counter: `PrbTot${side}`, unit: 'percent' },
    // Nokia.
    { counter: side === 'dl' ? 'M8011C37' : 'M8011C24', unit: 'permille' },
    { counter: `${side}_PRB_UTIL_TTI_MEAN`, unit: 'permille' },
    { counter: `RRU.PrbUsed${side}`, total: `RRU.PrbAvail${side}`, unit: 'count' },
    // Huawei, LTE and NR.
    { counter: `L.ChMeas.PRB.${side}.Used.Avg`, total: `L.ChMeas.PRB.${side}.Avail`, unit: 'count' },
    { counter: `N.PRB.${side}.Used.Avg`, total: `N.PRB.${side}.Avail.Avg`, unit: 'count' },
  ];
}

/** Best first. Those that start with "pm" are Ericsson's. */
const RECIPES: Partial<Record<Side | MetricKey, readonly Recipe[]>> = {
  dl: [
    ...sharedRecipes('dl'),
    {
      counter: 'pmPrbUsedDlDtch',
      plus: ['pmPrbUsedDlBcch', 'pmPrbUsedDlPcch', 'pmPrbUsedDlSrbFirstTrans'],
      total: 'pmPrbAvailDl',
      unit: 'count',
    },
    { counter: 'pmMacRBSymUsedPdschTypeA', total: 'pmMacRBSymAvailDl', unit: 'count' },
  ],
  ul: [
    ...sharedRecipes('ul'),
    { counter: 'pmPrbUsedUlDtch', plus: ['pmPrbUsedUlSrb'], total: 'pmPrbAvailUl', unit: 'count' },
    {
      counter: 'pmMacRBSymUsedPuschTypeA',
      plus: ['pmMacRBSymUsedPuschTypeB'],
      total: 'pmMacRBSymAvailUl',
      unit: 'count',
    },
  ],
  users: [
    { counter: 'RRC.ConnMean', unit: 'count' },
    { counter: 'L.Traffic.User.Avg', unit: 'count' },
    { counter: 'pmRrcConnLevSum', total: 'pmRrcConnLevSamp', unit: 'count' },
  ],
};

/** The counters of the standards and the vendors that these columns hold. A count may lack its total. */
export function knownCounters(quantity: Side | MetricKey, names: readonly string[]): Counters[] {
  // Exports add a unit, a description or a sum's suffix to a counter's name, or put the name in brackets.
  const spellings = (name: string): string[] =>
    name
      .replace(/\.sum\b/i, '')
      .split(/[()[\]:]/)
      .map(fold);
  const byKey = new Map(names.toReversed().flatMap((name) => spellings(name).map((key) => [key, name] as const)));
  const find = (counter: string): string | undefined => byKey.get(fold(counter));
  return (RECIPES[quantity] ?? []).flatMap(({ counter, plus = [], total: divisor, unit }) => {
    const total = divisor && find(divisor);
    if (!find(counter) || (quantity === 'users' && divisor && !total)) return [];
    return [{ columns: [counter, ...plus].flatMap((each) => find(each) ?? []), unit, ...(total && { total }) }];
  });
}

import { parseAsIndex, parseAsString, parseAsStringLiteral, useQueryStates, type Nullable, type Values } from 'nuqs';
import { alarmKindSchema, SEVERITIES, type AlarmFilter } from '@/server/services/schemas/alarms';

export const TABS = ['active', 'unacknowledged', 'shelved', 'cleared'] as const;
export type Tab = (typeof TABS)[number];

const SEARCH = {
  show: parseAsStringLiteral(TABS).withDefault('active'),
  severity: parseAsStringLiteral(SEVERITIES),
  kind: parseAsStringLiteral(alarmKindSchema.options),
  cell: parseAsString,
  page: parseAsIndex.withDefault(0),
};

export interface AlarmSearch {
  readonly values: Values<typeof SEARCH>;
  readonly filter: AlarmFilter;
  readonly isFiltered: boolean;
  /** Goes back to the first page, unless the change names one. */
  readonly change: (change: Partial<Nullable<Values<typeof SEARCH>>>) => void;
}

export function useAlarmSearch(): AlarmSearch {
  const [values, setValues] = useQueryStates(SEARCH);
  const { show, severity, kind, cell } = values;
  return {
    values,
    filter: { state: show, minSeverity: severity ?? undefined, kind: kind ?? undefined, cell: cell ?? undefined },
    isFiltered: [severity, kind, cell].some((value) => value !== null),
    change: (change) => void setValues({ page: null, ...change }),
  };
}

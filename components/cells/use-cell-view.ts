import { parseAsInteger, parseAsString, parseAsStringLiteral, useQueryStates } from 'nuqs';
import { SORT_KEYS, type Arrangement } from './arrange';

const PARSERS = {
  q: parseAsString.withDefault(''),
  policy: parseAsString.withDefault(''),
  level: parseAsString.withDefault(''),
  sort: parseAsStringLiteral(SORT_KEYS).withDefault('level'),
  order: parseAsStringLiteral(['asc', 'desc'] as const).withDefault('desc'),
  page: parseAsInteger.withDefault(1),
};

export type CellView = Arrangement & { readonly page: number };

/** The table's filters, order and page, kept in the URL. Any other change goes back to the first page. */
export function useCellView(): [CellView, (change: Partial<CellView>) => void] {
  const [view, setView] = useQueryStates(PARSERS);
  return [view, (change) => void setView({ page: 1, ...change })];
}

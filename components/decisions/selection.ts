import { parseAsInteger, useQueryState } from 'nuqs';

/** The decision whose explanation is open. It is in the URL on every screen, so it can be sent to a colleague. */
export function useOpenDecision(): [id: number | null, open: (id: number | null) => void] {
  const [id, setId] = useQueryState('decision', parseAsInteger.withOptions({ history: 'push' }));
  return [id, (next) => void setId(next)];
}

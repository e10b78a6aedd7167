import { useState } from 'react';

interface CursorPages {
  readonly onPrevious: (() => void) | undefined;
  readonly onNext: (() => void) | undefined;
}

/** Cursors only lead forwards, so the way back is remembered. From a shared link, "previous" is the first page. */
export function useCursorPages(
  cursor: string | null,
  next: string | null | undefined,
  go: (cursor: string | null) => void,
): CursorPages {
  const [cameFrom, setCameFrom] = useState<ReadonlyMap<string, string | null>>(new Map());
  const advance = (to: string): void => {
    setCameFrom(new Map(cameFrom).set(to, cursor));
    go(to);
  };
  return {
    onPrevious: cursor === null ? undefined : () => go(cameFrom.get(cursor) ?? null),
    onNext: next && next !== cursor ? () => advance(next) : undefined,
  };
}

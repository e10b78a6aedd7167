import { useEffect, useRef, type RefObject } from 'react';

/** For a row of links that scrolls on a phone: centres the current one, whenever `key` changes. */
export function useCurrentInView(key: unknown): RefObject<HTMLElement | null> {
  const row = useRef<HTMLElement>(null);
  useEffect(() => {
    const current = row.current?.querySelector('[aria-current]')?.getBoundingClientRect();
    if (current) row.current?.scrollBy({ left: current.left + current.width / 2 - innerWidth / 2 });
  }, [key]);
  return row;
}

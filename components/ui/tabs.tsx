import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { Link } from './link';
import { useCurrentInView } from './use-current-in-view';

/** Tabs that are pages of their own. A page below a tab counts as that tab. */
export function PageTabs({
  label,
  tabs,
}: {
  label: string;
  tabs: readonly { href: string; label: string }[];
}): ReactNode {
  const path = usePathname();
  const current = tabs.findLast(({ href }) => `${path}/`.startsWith(`${href}/`));
  const row = useCurrentInView(current?.href);
  return (
    <nav ref={row} aria-label={label} className="flex gap-4 overflow-x-auto border-b">
      {tabs.map((tab) => (
        <Link
          key={tab.href}
          href={tab.href}
          aria-current={tab === current ? 'page' : undefined}
          className="text-muted hover:text-ink aria-[current]:border-ink aria-[current]:text-ink border-b-2 border-transparent py-2 font-medium whitespace-nowrap -outline-offset-2"
        >
          {tab.label}
        </Link>
      ))}
    </nav>
  );
}

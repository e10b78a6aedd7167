'use client';

import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { useHasRole } from '@/components/live/use-role';
import { Link } from '@/components/ui/link';
import { Page } from '@/components/ui/page';

const TABS = [
  { href: routes.settings(), label: 'Network', restricted: false },
  { href: routes.settings('alarms'), label: 'Alarm receivers', restricted: true },
  { href: routes.settings('accounts'), label: 'Accounts', restricted: true },
  { href: routes.settings('tokens'), label: 'API tokens', restricted: true },
];

export function SettingsPage({ children }: { children: ReactNode }): ReactNode {
  const path = usePathname();
  const administrator = useHasRole('administrator');
  return (
    <Page title="Settings">
      <nav aria-label="Settings" className="flex gap-4 overflow-x-auto border-b">
        {TABS.filter(({ restricted }) => administrator || !restricted).map(({ href, label }) => (
          <Link
            key={href}
            href={href}
            aria-current={href === path ? 'page' : undefined}
            className="text-muted hover:text-ink aria-[current]:border-ink aria-[current]:text-ink border-b-2 border-transparent py-2 font-medium whitespace-nowrap -outline-offset-2"
          >
            {label}
          </Link>
        ))}
      </nav>
      <div className="flex max-w-5xl flex-col gap-3">{children}</div>
    </Page>
  );
}

'use client';

import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { useHasRole } from '@/components/live/use-role';
import { Page } from '@/components/ui/page';
import { PageTabs } from '@/components/ui/tabs';

const TABS = [
  { href: routes.settings(), label: 'Network', restricted: false },
  { href: routes.settings('alarms'), label: 'Alarm receivers', restricted: true },
  { href: routes.settings('diameter'), label: 'Diameter', restricted: true },
  { href: routes.settings('accounts'), label: 'Accounts', restricted: true },
  { href: routes.settings('tokens'), label: 'API tokens', restricted: true },
];

export function SettingsPage({ children }: { children: ReactNode }): ReactNode {
  const administrator = useHasRole('administrator');
  return (
    <Page title="Settings">
      <PageTabs label="Settings" tabs={TABS.filter(({ restricted }) => administrator || !restricted)} />
      <div className="flex max-w-6xl flex-col gap-3">{children}</div>
    </Page>
  );
}

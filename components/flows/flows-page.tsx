'use client';

import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { Page } from '@/components/ui/page';
import { PageTabs } from '@/components/ui/tabs';

const TABS = [
  { href: routes.flows(), label: 'Classify' },
  { href: routes.qosMaps(), label: 'QoS maps' },
  { href: routes.captures, label: 'Captures' },
];

export function FlowsPage({ children }: { children: ReactNode }): ReactNode {
  return (
    <Page title="Flows" aside="This part models the user plane and forwards no traffic.">
      <PageTabs label="Flows" tabs={TABS} />
      {children}
    </Page>
  );
}

import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { Page } from '@/components/ui/page';
import { PageTabs } from '@/components/ui/tabs';

const TABS = [
  { href: routes.sources(), label: 'Files' },
  { href: routes.feeds, label: 'Live feeds' },
];

export function SourcesPage({ actions, children }: { actions?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <Page title="Data sources" actions={actions}>
      <PageTabs label="Data sources" tabs={TABS} />
      {children}
    </Page>
  );
}

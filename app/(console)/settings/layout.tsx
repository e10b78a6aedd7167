import type { ReactNode } from 'react';
import { SettingsPage } from '@/components/settings/settings-page';

export default function SettingsLayout({ children }: { children: ReactNode }): ReactNode {
  return <SettingsPage>{children}</SettingsPage>;
}

import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { AccountsScreen } from '@/components/accounts/accounts-screen';

export const metadata: Metadata = { title: 'Accounts' };

export default function AccountsPage(): ReactNode {
  return <AccountsScreen />;
}

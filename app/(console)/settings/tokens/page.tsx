import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { TokensScreen } from '@/components/accounts/tokens-screen';

export const metadata: Metadata = { title: 'API tokens' };

export default function TokensPage(): ReactNode {
  return <TokensScreen />;
}

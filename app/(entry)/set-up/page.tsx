import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SetUpScreen } from '@/components/accounts/set-up-screen';

export const metadata: Metadata = { title: 'Set up' };

export default function SetUpPage(): ReactNode {
  return <SetUpScreen />;
}

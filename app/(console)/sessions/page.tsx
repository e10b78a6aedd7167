import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SessionsScreen } from '@/components/sessions/sessions-screen';

export const metadata: Metadata = { title: 'Sessions' };

export default function SessionsPage(): ReactNode {
  return <SessionsScreen />;
}

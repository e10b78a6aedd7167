import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SignallingScreen } from '@/components/signalling/signalling-screen';

export const metadata: Metadata = { title: 'Signalling' };

export default function SignallingPage(): ReactNode {
  return <SignallingScreen />;
}

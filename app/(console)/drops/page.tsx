import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { DropsScreen } from '@/components/drops/drops-screen';

export const metadata: Metadata = { title: 'Dropped services' };

export default function DropsPage(): ReactNode {
  return <DropsScreen />;
}

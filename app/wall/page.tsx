import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { WallScreen } from '@/components/wall/wall-screen';

export const metadata: Metadata = { title: 'Wall' };

export default function WallPage(): ReactNode {
  return <WallScreen />;
}

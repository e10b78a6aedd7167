import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { FeedsScreen } from '@/components/sources/feeds/feeds-screen';

export const metadata: Metadata = { title: 'Live feeds' };

export default function FeedsPage(): ReactNode {
  return <FeedsScreen />;
}

import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { FallbackScreen } from '@/components/lab/fallback/fallback-screen';

export const metadata: Metadata = { title: 'Fallback' };

export default function FallbackPage(): ReactNode {
  return <FallbackScreen />;
}

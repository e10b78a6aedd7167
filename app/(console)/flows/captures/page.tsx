import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { CapturesScreen } from '@/components/captures/captures-screen';

export const metadata: Metadata = { title: 'Captures' };

export default function CapturesPage(): ReactNode {
  return <CapturesScreen />;
}

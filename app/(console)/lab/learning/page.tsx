import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { LearningScreen } from '@/components/lab/learning/learning-screen';

export const metadata: Metadata = { title: 'Learning' };

export default function LearningPage(): ReactNode {
  return <LearningScreen />;
}

import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ClassifyScreen } from '@/components/flows/classify/classify-screen';

export const metadata: Metadata = { title: 'Flows' };

export default function ClassifyPage(): ReactNode {
  return <ClassifyScreen />;
}

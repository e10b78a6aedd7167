import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { AggregationScreen } from '@/components/lab/aggregation-screen';

export const metadata: Metadata = { title: 'Aggregation' };

export default function AggregationPage(): ReactNode {
  return <AggregationScreen />;
}

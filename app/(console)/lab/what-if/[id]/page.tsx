import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ResultScreen } from '@/components/what-if/result-screen';

export const metadata: Metadata = { title: 'What if' };

export default async function ResultPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  return <ResultScreen id={(await params).id} />;
}

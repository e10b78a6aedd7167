import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { CellScreen } from '@/components/cell/cell-screen';

interface CellPageProps {
  params: Promise<{ id: string }>;
}

export const metadata: Metadata = { title: 'Cell' };

export default async function CellPage({ params }: CellPageProps): Promise<ReactNode> {
  return <CellScreen id={decodeURIComponent((await params).id)} />;
}

import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Presentation } from '@/components/lab/presentation';

export const metadata: Metadata = { title: 'Lab run' };

export default async function PresentationPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  return <Presentation id={(await params).id} />;
}

import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ReportScreen } from '@/components/lab/report';

export const metadata: Metadata = { title: 'Lab report' };

export default async function ReportPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  return <ReportScreen id={(await params).id} />;
}

import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { PolicyScreen } from '@/components/policies/policy-screen';

interface PolicyPageProps {
  params: Promise<{ name: string }>;
}

export const metadata: Metadata = { title: 'Policies' };

export default async function PolicyPage({ params }: PolicyPageProps): Promise<ReactNode> {
  const name = decodeURIComponent((await params).name);
  return <PolicyScreen key={name} name={name} />;
}

import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { BusiestPolicy } from '@/components/policies/busiest-policy';

export const metadata: Metadata = { title: 'Policies' };

export default function PoliciesPage(): ReactNode {
  return <BusiestPolicy />;
}

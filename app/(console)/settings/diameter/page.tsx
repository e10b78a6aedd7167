import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { DiameterSettings } from '@/components/signalling/settings/diameter-settings';

export const metadata: Metadata = { title: 'Diameter' };

export default function DiameterPage(): ReactNode {
  return <DiameterSettings />;
}

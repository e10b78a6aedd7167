import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { MapsScreen } from '@/components/flows/maps/maps-screen';

export const metadata: Metadata = { title: 'QoS maps' };

export default function MapsPage(): ReactNode {
  return <MapsScreen />;
}

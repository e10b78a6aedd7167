import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { AlarmsScreen } from '@/components/alarms/alarms-screen';

export const metadata: Metadata = { title: 'Alarms' };

export default function AlarmsPage(): ReactNode {
  return <AlarmsScreen />;
}

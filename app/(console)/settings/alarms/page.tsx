import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ReceiversPanel } from '@/components/alarms/receivers/receivers-panel';

export const metadata: Metadata = { title: 'Alarm receivers' };

export default function ReceiversPage(): ReactNode {
  return <ReceiversPanel />;
}

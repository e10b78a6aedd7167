import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { NetworkSettings } from '@/components/controls/network-settings';

export const metadata: Metadata = { title: 'Settings' };

export default function NetworkSettingsPage(): ReactNode {
  return <NetworkSettings />;
}

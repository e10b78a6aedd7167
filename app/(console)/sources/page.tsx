import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { FilesScreen } from '@/components/sources/files/files-screen';

export const metadata: Metadata = { title: 'Data sources' };

export default function FilesPage(): ReactNode {
  return <FilesScreen />;
}

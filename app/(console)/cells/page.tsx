import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { CellsScreen } from '@/components/cells/cells-screen';

export const metadata: Metadata = { title: 'Cells' };

export default function CellsPage(): ReactNode {
  return <CellsScreen />;
}

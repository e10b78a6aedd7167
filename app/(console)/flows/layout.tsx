import type { ReactNode } from 'react';
import { FlowsPage } from '@/components/flows/flows-page';

export default function FlowsLayout({ children }: { children: ReactNode }): ReactNode {
  return <FlowsPage>{children}</FlowsPage>;
}

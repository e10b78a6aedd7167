import type { ReactNode } from 'react';
import { Connected } from '@/components/shell/connected';
import '@/components/wall/wall.css';

export default function WallLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <main data-wall className="flex flex-col gap-3 p-5 min-[900px]:h-dvh">
      <Connected>{children}</Connected>
    </main>
  );
}

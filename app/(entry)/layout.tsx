import type { ReactNode } from 'react';

export default function EntryLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <main className="mx-auto flex min-h-dvh w-full max-w-100 flex-col gap-6 px-4 pt-[14dvh] pb-10">
      <div className="flex flex-col items-center gap-1">
        <p className="flex items-center gap-2.5 text-xl font-semibold tracking-tight">
          <img src="/icon.svg" alt="" className="size-7" /> Headroom
        </p>
        <p className="text-faint">The congestion console</p>
      </div>
      {children}
    </main>
  );
}

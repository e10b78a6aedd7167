'use client';

import type { ReactNode } from 'react';
import { AccountMenu } from '@/components/accounts/account-menu';
import { DecisionSheet } from '@/components/decisions/decision-sheet';
import { DemoBar } from '@/components/demo/demo-bar';
import { routes } from '@/components/domain/routes';
import { PaletteButton } from '@/components/palette/palette-button';
import { buttonClass } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Link } from '@/components/ui/link';
import { Connected } from './connected';
import { ConnectionDot, OutageNotice, useIsOutOfDate } from './connection-status';
import { Navigation } from './navigation';
import { ThemeButton } from './theme-button';

export function Shell({ children }: { children: ReactNode }): ReactNode {
  const outOfDate = useIsOutOfDate();
  return (
    <div className="flex min-h-dvh max-lg:flex-col">
      <a href="#screen" className={buttonClass({ className: 'fixed top-2 left-2 z-50 not-focus:sr-only' })}>
        Skip to the screen
      </a>
      <header className="bg-surface flex shrink-0 max-lg:flex-wrap max-lg:border-b lg:sticky lg:top-0 lg:h-dvh lg:w-46 lg:flex-col lg:border-r">
        <Link
          href={routes.overview}
          className="flex h-12 items-center gap-2 px-4 text-[0.9375rem] font-semibold tracking-tight -outline-offset-2"
        >
          <img src="/icon.svg" alt="" className="size-5" /> Headroom
        </Link>
        <PaletteButton />
        <Navigation />
        <div className="flex items-center justify-between gap-2 py-2 pr-2 pl-4.5 max-lg:ml-auto">
          <ConnectionDot />
          <ThemeButton />
        </div>
        <AccountMenu />
      </header>
      <main id="screen" className="min-w-0 flex-1">
        <Connected>
          <DemoBar />
          <div className="p-3 lg:px-5 lg:py-4">
            <OutageNotice />
            <div className={cn(outOfDate && 'saturate-25')}>{children}</div>
          </div>
          <DecisionSheet />
        </Connected>
      </main>
    </div>
  );
}

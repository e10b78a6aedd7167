import { Maximize, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { ThemeButton } from '@/components/shell/theme-button';
import { Button, ButtonLink } from '@/components/ui/button';
import { enterFullScreen, leaveFullScreen } from './full-screen';

export function WallControls({ exitHref }: { exitHref: string }): ReactNode {
  return (
    <div className="ml-auto flex shrink-0">
      <ThemeButton />
      <Button variant="ghost" size="icon" aria-label="Full screen" onClick={enterFullScreen}>
        <Maximize />
      </Button>
      <ButtonLink
        variant="ghost"
        size="icon"
        aria-label="Back to the console"
        href={exitHref}
        onClick={leaveFullScreen}
      >
        <X />
      </ButtonLink>
    </div>
  );
}

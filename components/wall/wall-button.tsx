'use client';

import { Tv } from 'lucide-react';
import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { ButtonLink } from '@/components/ui/button';
import { enterFullScreen } from './full-screen';

export function WallButton(): ReactNode {
  return (
    <ButtonLink href={routes.wall} size="sm" onClick={enterFullScreen}>
      <Tv /> Wall mode
    </ButtonLink>
  );
}

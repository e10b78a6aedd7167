import type { ComponentProps, ReactNode } from 'react';
import { cn } from './cn';

const TONES = {
  neutral: 'bg-raised text-muted',
  outline: 'text-muted border',
  accent: 'bg-accent/10 text-accent',
  good: 'bg-good/10 text-good',
  warning: 'bg-warning/10 text-warning',
  danger: 'bg-danger/10 text-danger',
};
export type Tone = keyof typeof TONES;

export function Badge({ tone = 'neutral', className, ...props }: { tone?: Tone } & ComponentProps<'span'>): ReactNode {
  return (
    <span
      className={cn(
        'text-2xs inline-flex h-5 shrink-0 items-center gap-1 rounded px-1.5 font-medium whitespace-nowrap [&_svg]:size-3',
        TONES[tone],
        className,
      )}
      {...props}
    />
  );
}

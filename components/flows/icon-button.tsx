import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { Button } from '@/components/ui/button';

export function IconButton({
  label,
  Icon,
  ...props
}: { label: string; Icon: LucideIcon } & ComponentProps<'button'>): ReactNode {
  return (
    <Button variant="ghost" size="icon" aria-label={label} title={label} className="align-middle" {...props}>
      <Icon />
    </Button>
  );
}

import { Link2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { Button } from '@/components/ui/button';

export function CopyLinkButton({ path, to }: { path: string; to: string }): ReactNode {
  const copy = async (): Promise<void> => {
    const link = new URL(path, location.href).href;
    try {
      await navigator.clipboard.writeText(link);
      toast.success(`Copied a link to ${to}`);
    } catch {
      toast.error('The browser would not copy the link', { description: link });
    }
  };
  return (
    <Button onClick={() => void copy()}>
      <Link2 /> Copy link
    </Button>
  );
}

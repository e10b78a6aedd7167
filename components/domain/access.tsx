import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { ACCESS_NAMES, type Access } from '@/server/engine/schemas/cell';

export function AccessBadge({ access }: { access: Access }): ReactNode {
  return (
    <Badge tone="outline" className="tracking-normal">
      {ACCESS_NAMES[access]}
    </Badge>
  );
}

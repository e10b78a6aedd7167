import type { ReactNode } from 'react';
import { Badge, type Tone } from '@/components/ui/badge';
import { formatCount } from '@/lib/units';
import type { ImportView } from '@/server/services/measurements/imports';
import type { ImportState } from '@/server/services/schemas/imports';
import { Progress } from '@/components/ui/progress';

const BADGES: Record<Exclude<ImportState, 'running'>, [Tone, string]> = {
  waiting: ['outline', 'Waiting'],
  done: ['neutral', 'Imported'],
  refused: ['danger', 'Refused'],
  failed: ['danger', 'Failed'],
  cancelled: ['outline', 'Cancelled'],
};

export function ImportStatus({ item: { state, progress, added, differing } }: { item: ImportView }): ReactNode {
  if (state === 'running') return <Progress label="Importing" share={progress} />;
  const [tone, word] = BADGES[state];
  return (
    <span className="flex gap-1.5">
      <Badge tone={tone}>{state === 'done' && added === 0 ? 'Nothing new' : word}</Badge>
      {differing > 0 && <Badge tone="warning">{formatCount(differing)} in disagreement</Badge>}
    </span>
  );
}

export function describeOrigin({ origin, author }: ImportView): string {
  return origin === 'folder' ? 'Watched folder' : author;
}

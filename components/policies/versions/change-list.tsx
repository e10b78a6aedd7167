import { Minus, PencilLine, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PolicyChange } from '@/server/services/schemas/policy-changes';

const ICONS = { added: Plus, removed: Minus, changed: PencilLine };

export function ChangeList({ changes }: { changes: readonly PolicyChange[] }): ReactNode {
  if (changes.length === 0) return <p className="text-faint rounded-md border px-3 py-2">They are the same.</p>;
  return (
    <ul aria-label="Changes" tabIndex={0} className="max-h-72 divide-y overflow-y-auto rounded-md border">
      {changes.map(({ kind, subject, text }, index) => {
        const Icon = ICONS[kind];
        return (
          <li key={index} className="flex gap-2.5 px-3 py-1.5">
            <Icon aria-hidden className="text-faint mt-0.75 size-3.5 shrink-0" />
            <p className="text-muted wrap-anywhere">
              <strong className="text-ink font-medium">{subject}</strong> {text}.
            </p>
          </li>
        );
      })}
    </ul>
  );
}

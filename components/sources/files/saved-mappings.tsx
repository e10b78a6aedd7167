import { Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ConfirmDialog } from '@/components/accounts/dialogs';
import { api } from '@/components/live/api';
import { Time } from '@/components/live/time';
import { useAction } from '@/components/live/use-action';
import { useLiveQuery } from '@/components/live/use-live-query';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import { Panel } from '@/components/ui/panel';
import type { SavedMappingView } from '@/server/services/measurements/imports-preview';
import { describeMapping } from '@/server/services/schemas/imports';

export function SavedMappings(): ReactNode {
  const mappings = useLiveQuery(api.imports.mappings.list.queryOptions(), { on: 'sources', restMs: 1_000 }).data;
  if (!mappings?.length) return null;
  return (
    <Panel title="Saved mappings" hint="Each is used for every file with the same columns, however it arrives">
      <ul>
        {mappings.map((saved) => (
          <SavedMapping key={saved.fingerprint} saved={saved} />
        ))}
      </ul>
    </Panel>
  );
}

function SavedMapping({
  saved: { fingerprint, fileName, mapping, author, savedAt },
}: {
  saved: SavedMappingView;
}): ReactNode {
  const [confirming, setConfirming] = useState(false);
  const forget = useAction(api.imports.mappings.delete.mutationOptions(), { errorsInPlace: true });
  const mayDelete = useHasRole('operator');
  return (
    <li className="flex items-center gap-3 border-t px-4 py-2">
      <div className="min-w-0 flex-1 wrap-anywhere">
        <span className="mr-2 font-medium">Files like {fileName}</span>
        <span className="text-faint text-xs">
          {author}, <Time at={savedAt} />
        </span>
        <p className="text-muted flex flex-wrap gap-x-4 text-xs">
          {describeMapping(mapping).map(([label, text]) => (
            <span key={label}>
              <span className="text-faint">{label}:</span> {text}
            </span>
          ))}
        </p>
      </div>
      {mayDelete && (
        <Button
          variant="ghost"
          size="icon"
          aria-label={`Delete the mapping of ${fileName}`}
          onClick={() => setConfirming(true)}
        >
          <Trash2 />
        </Button>
      )}
      {confirming && (
        <ConfirmDialog
          title="Delete this mapping?"
          description="Files with these columns will be worked out afresh. What has been imported stays."
          label="Delete"
          action={forget}
          onConfirm={() => forget.mutate({ fingerprint })}
          onClose={() => setConfirming(false)}
        />
      )}
    </li>
  );
}

import type { ReactNode } from 'react';
import { api } from '@/components/live/api';
import { useLiveQuery } from '@/components/live/use-live-query';
import { useHasRole } from '@/components/live/use-role';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Panel } from '@/components/ui/panel';
import { Notice } from '@/components/ui/states';
import { formatCount, plural } from '@/lib/units';
import type { Source } from './use-upload';

export function FolderPanel({ onOpen }: { onOpen: (file: Source) => void }): ReactNode {
  const folder = useLiveQuery(api.imports.folder.get.queryOptions(), { on: 'sources' }).data;
  const mayImport = useHasRole('operator');
  if (!folder) return null;
  const { path, fault, arriving, held, heldCount } = folder;
  const status = (
    <span className="text-faint text-xs">
      {arriving > 0 ? `${plural(arriving, 'file')} arriving` : 'Watching for new files'}
    </span>
  );
  return (
    <Panel title="Watched folder" hint={<span className="wrap-anywhere">{path}</span>} actions={!fault && status}>
      {fault && (
        <Notice tone="danger" className="mx-4 mb-3">
          {fault}
        </Notice>
      )}
      <ul>
        {held.map((file) => (
          <li key={file.path} className="flex items-center gap-3 border-t px-4 py-2">
            <div className="min-w-0 flex-1 wrap-anywhere">
              <span className="mr-2 font-medium">{file.name}</span>
              {file.asks ? <Badge tone="warning">Needs an answer</Badge> : <Badge tone="danger">Cannot be read</Badge>}
              <p className="text-muted text-xs first-letter:uppercase">{file.message}</p>
            </div>
            {mayImport && (
              <Button
                size="sm"
                aria-label={`${file.asks ? 'Answer' : 'Try again'}: ${file.name}`}
                onClick={() => onOpen(file)}
              >
                {file.asks ? 'Answer' : 'Try again'}
              </Button>
            )}
          </li>
        ))}
        {heldCount > held.length && (
          <li className="text-faint border-t px-4 py-2 text-xs">
            And {formatCount(heldCount - held.length)} more. A saved mapping answers for all files with the same
            columns.
          </li>
        )}
      </ul>
    </Panel>
  );
}

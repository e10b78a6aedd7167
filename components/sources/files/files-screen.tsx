'use client';

import { useRouter } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { useIsSimulated } from '@/components/live/connection';
import { useHasRole } from '@/components/live/use-role';
import { DropZone } from '@/components/ui/drop-zone';
import { Notice } from '@/components/ui/states';
import { MAX_UPLOAD_MIB, SIMULATED_SERVER } from '@/server/services/schemas/imports';
import { SourcesPage } from '../sources-page';
import { FolderPanel } from './folder-panel';
import { ImportList } from './import-list';
import { Review } from './review';
import { SavedMappings } from './saved-mappings';
import type { Source } from './use-upload';

/** Files that were chosen together, and are looked at one by one. */
interface Batch {
  readonly sources: readonly Source[];
  readonly index: number;
  /** Those that a saved mapping fits go through without a stop. */
  readonly unattended: boolean;
}

export function FilesScreen(): ReactNode {
  const router = useRouter();
  const mayImport = useHasRole('operator');
  const simulated = useIsSimulated();
  const [batch, setBatch] = useState<Batch>();
  const begin = (sources: readonly Source[]): void => setBatch({ sources, index: 0, unattended: false });
  const source = batch?.sources[batch.index];

  return (
    <SourcesPage>
      {simulated && mayImport && <Notice>Files can only be previewed here. {SIMULATED_SERVER}</Notice>}
      {batch && source ? (
        <Review
          key={batch.index}
          source={source}
          place={{ index: batch.index, count: batch.sources.length }}
          unattended={batch.unattended}
          onSkip={() => setBatch({ ...batch, index: batch.index + 1 })}
          onStop={() => setBatch(undefined)}
          onImported={(id, unattended) =>
            batch.sources.length === 1
              ? router.push(routes.source(id))
              : setBatch({ ...batch, index: batch.index + 1, unattended })
          }
        />
      ) : (
        <>
          {mayImport && (
            <DropZone title="Drop your cells’ load here" multiple onFiles={begin}>
              CSV, TSV, Excel or 3GPP PM XML, plain or gzipped, up to {MAX_UPLOAD_MIB} MiB each. You see what was
              understood before anything is stored.
            </DropZone>
          )}
          <FolderPanel onOpen={(file) => begin([file])} />
          <ImportList />
          <SavedMappings />
        </>
      )}
    </SourcesPage>
  );
}

import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { QueryView } from '@/components/live/query-view';
import { ButtonLink } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Panel } from '@/components/ui/panel';
import { EmptyState, Notice } from '@/components/ui/states';
import { plural } from '@/lib/units';
import type { Preview } from '@/server/services/policies/preview';
import { CongestedNow } from './congested-now';
import { ReachTable } from './reach-table';
import type { PreviewState } from './use-preview';

interface PreviewPanelProps {
  preview: PreviewState;
  /** "your draft" or "v3", where the screen does not show the active version as it is. */
  draftName: string | undefined;
  hasErrors: boolean;
  className?: string;
}

export function PreviewPanel({
  preview: { query, current },
  draftName,
  hasErrors,
  className,
}: PreviewPanelProps): ReactNode {
  const hintFor = ({ bearers, activeVersion }: Preview): string =>
    draftName
      ? `v${activeVersion} → ${draftName}, on ${plural(bearers, 'live bearer')}. Nothing is touched`
      : `What each level could take of ${plural(bearers, 'live bearer')}`;
  const hint = hasErrors ? (
    <span className="text-warning">Out of date until the errors are mended</span>
  ) : (
    query.data && hintFor(query.data)
  );
  return (
    <Panel title="Preview" hint={hint} aria-busy={!current && !hasErrors} className={cn('overflow-clip', className)}>
      <QueryView query={query} placeholderClass="h-48">
        {(answer) => <PreviewBody preview={answer} draftName={draftName} />}
      </QueryView>
    </Panel>
  );
}

function PreviewBody({ preview, draftName }: { preview: Preview; draftName: string | undefined }): ReactNode {
  const { active, draft, cells, stranded } = preview;
  if (!draft) {
    return (
      <Notice tone="danger" className="mx-4 mb-4">
        {stranded} It cannot be activated while they are live.
      </Notice>
    );
  }
  if (cells === 0) {
    return (
      <EmptyState
        title="No cell under this policy carries a bearer yet"
        action={!draftName && <ButtonLink href={routes.whatIf()}>Replay stored load</ButtonLink>}
        className="min-h-48 py-0"
      >
        Until one does, a replay of stored load shows who would have given way.{' '}
        {draftName && '“Try in the Lab” starts one for a draft.'}
      </EmptyState>
    );
  }
  return (
    <>
      {active.levels.length + draft.levels.length > 0 && (
        <ReachTable before={active.levels} after={draft.levels} cells={preview.sizedCells} />
      )}
      <CongestedNow preview={preview} draft={draft} draftName={draftName} />
    </>
  );
}

import { useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { toast } from 'sonner';
import { TryInLabButton } from '@/components/lab/try-in-lab';
import { api, queryClient, statusOf } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { useLiveQuery } from '@/components/live/use-live-query';
import { useHasRole } from '@/components/live/use-role';
import { plural } from '@/lib/units';
import type { Policy, PolicyRef } from '@/server/engine';
import type { PolicyDetail } from '@/server/services/policies/versions';
import type { TableName } from '@/server/services/schemas/policy-fields';
import { typeInto, type Draft } from './draft/draft';
import { importInto } from './draft/merge';
import { readDraft, soundRows, type RowReading } from './draft/read';
import { rebaseDraft } from './draft/rebase';
import { useDraft } from './draft/use-draft';
import { ExportMenu, ImportButton } from './files/file-buttons';
import { PolicyCells } from './policy-cells';
import { PreviewPanel } from './preview/preview-panel';
import { usePreview } from './preview/use-preview';
import { QciSheet } from './qci-sheet';
import { ReachPanel } from './reach-panel';
import { ReviewDialog } from './review-dialog';
import { SaveBar } from './save-bar';
import { ConflictNotice, FailureNotice } from './save-notices';
import { SettingsPanel } from './settings-panel';
import type { TableState } from './sheet/sheet';
import { ThresholdSheet } from './threshold-sheet';
import { VersionList } from './versions/version-list';

/** On a laptop the grid lies under the threshold table and its preview; on a wide screen, beside them. */
const LAYOUT =
  'grid grid-cols-1 gap-3 xl:grid-cols-[minmax(0,1fr)_19.5rem] min-[112rem]:grid-cols-[minmax(0,3fr)_minmax(0,2fr)] min-[112rem]:grid-rows-[auto_auto_auto_1fr]';
const FULL_WIDTH = 'xl:col-span-2 min-[112rem]:col-span-1 min-[112rem]:col-start-1';

interface PolicyEditorProps {
  detail: PolicyDetail;
  /** The place in the page's heading for buttons that work on the draft. */
  toolbar: HTMLElement | null;
}

export function PolicyEditor({ detail, toolbar }: PolicyEditorProps): ReactNode {
  const { name, version, policy } = detail;
  const isEarlier = version !== detail.activeVersion;
  const readOnly = !useHasRole('operator') || isEarlier;
  const { draft, reading, setDraft } = useDraft(detail, readOnly);
  const preview = usePreview(detail, reading);
  const [reviewing, setReviewing] = useState(false);
  const census = useLiveQuery(api.policies.census.queryOptions({ name }), { on: 'network', restMs: 2_000 });

  const onSuccess = async (saved: PolicyRef): Promise<void> => {
    // The draft stays until the new version is here to replace it, so the old values never flash back.
    await queryClient.invalidateQueries(api.policies.get.queryFilter({ name }));
    setDraft(undefined);
    toast.success(`${name} v${saved.version} is active`);
  };
  const save = useAction(api.policies.save.mutationOptions({ onSuccess }), { errorsInPlace: true });
  const change = (next: Draft | undefined): void => {
    if (save.isPending) return;
    if (save.isError) save.reset();
    setDraft(next);
  };
  const changeUndoably = (next: Draft | undefined, announcement: string): void => {
    change(next);
    toast(announcement, { action: { label: 'Undo', onClick: () => change(draft) } });
  };
  const tableOf = <Value,>(table: TableName, rows: RowReading<Value>[]): TableState<Value> => ({
    name: table,
    rows,
    readOnly,
    error: reading.tableErrors[table],
    update: (edit, announcement) => {
      const next = { ...draft, [table]: edit(draft[table]) };
      if (announcement) changeUndoably(next, announcement);
      else change(next);
    },
  });
  const importPart = (part: Partial<Policy>, file: File): void => {
    const next = importInto(draft, part);
    const { changes } = readDraft(next);
    changeUndoably(next, `Imported ${file.name}: ${plural(changes, 'change')} from v${draft.baseVersion}`);
  };
  const onNote = (note: string): void => change({ ...draft, note });
  const onSave = (): void =>
    reading.policy &&
    save.mutate({ name, policy: reading.policy, note: draft.note.trim(), baseVersion: draft.baseVersion });

  const levels = soundRows(reading.levels).map(({ value }) => value);
  const qciRows = [...new Map(soundRows(reading.qci).map(({ value }) => [value.qci, value])).values()];
  const overtaken = draft.baseVersion !== version && !save.isPending;
  const conflicted = statusOf(save.error) === 409;
  const edited = reading.changes > 0;
  const warnings = reading.errors > 0 ? [] : (preview.query.data?.warnings ?? []);
  const tools = (
    <>
      {edited && <TryInLabButton name={name} policy={reading.policy} />}
      {!readOnly && <ImportButton onImport={importPart} />}
      <ExportMenu fileName={`${name}-${edited ? 'draft' : `v${version}`}`} policy={reading.policy} />
    </>
  );
  return (
    <>
      {toolbar && createPortal(tools, toolbar)}
      <div className={LAYOUT}>
        <ThresholdSheet
          table={tableOf('levels', reading.levels)}
          qciRows={qciRows}
          warnings={warnings}
          className={FULL_WIDTH}
        />
        <PreviewPanel
          preview={preview}
          draftName={edited ? 'your draft' : isEarlier ? `v${version}` : undefined}
          hasErrors={reading.errors > 0}
          className={FULL_WIDTH}
        />
        <div className="contents min-[112rem]:sticky min-[112rem]:top-16 min-[112rem]:col-start-2 min-[112rem]:row-span-4 min-[112rem]:row-start-1 min-[112rem]:flex min-[112rem]:flex-col min-[112rem]:gap-3 min-[112rem]:self-start">
          <ReachPanel
            levels={levels.toSorted((a, b) => a.level - b.level)}
            qciRows={qciRows}
            active={edited ? policy : undefined}
            incomplete={[...reading.levels, ...reading.qci].some(({ value }) => value === undefined)}
            census={census}
          />
          <div className="flex min-w-0 flex-col gap-3">
            <VersionList detail={detail} />
            <PolicyCells name={name} className="grow" />
          </div>
        </div>
        <SettingsPanel
          settings={reading.settings}
          readOnly={readOnly}
          onType={(field, text) => change({ ...draft, settings: typeInto(draft.settings, field, text) })}
          className={FULL_WIDTH}
        />
        <QciSheet table={tableOf('qci', reading.qci)} census={census.data} className={`${FULL_WIDTH} self-start`} />
      </div>
      <SaveBar
        changes={reading.changes}
        errors={reading.errors}
        warnings={warnings.length}
        note={draft.note}
        saving={save.isPending}
        onNote={onNote}
        onDiscard={() => changeUndoably(undefined, `Discarded ${plural(reading.changes, 'change')}`)}
        onReview={() => setReviewing(true)}
        onSave={onSave}
      >
        {overtaken && (
          <ConflictNotice
            active={detail}
            baseVersion={draft.baseVersion}
            refused={conflicted}
            onRebase={() => change(rebaseDraft(draft, policy, version))}
          />
        )}
        {save.error && !(overtaken && conflicted) && <FailureNotice error={save.error} />}
      </SaveBar>
      {reviewing && reading.policy && (
        <ReviewDialog
          active={detail}
          policy={reading.policy}
          preview={preview.current}
          note={draft.note}
          onNote={onNote}
          onSave={onSave}
          onClose={() => setReviewing(false)}
        />
      )}
    </>
  );
}

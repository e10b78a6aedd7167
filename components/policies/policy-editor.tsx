import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { api, queryClient, statusOf } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { useLiveQuery } from '@/components/live/use-live-query';
import { plural } from '@/lib/units';
import type { PolicyRef } from '@/server/engine';
import type { PolicyDetail } from '@/server/services/policies/versions';
import { typeInto, type Draft } from './draft/draft';
import { soundRows, type RowReading } from './draft/read';
import { rebaseDraft } from './draft/rebase';
import { useDraft } from './draft/use-draft';
import { PolicyCells } from './policy-cells';
import { QciSheet } from './qci-sheet';
import { ReachPanel } from './reach-panel';
import { SaveBar } from './save-bar';
import { ConflictNotice, FailureNotice } from './save-notices';
import { SettingsPanel } from './settings-panel';
import type { TableState } from './sheet/sheet';
import { ThresholdSheet } from './threshold-sheet';
import { VersionList } from './version-list';

/** On a laptop the grid lies under the threshold table; on a wide screen, beside it. */
const LAYOUT =
  'grid grid-cols-1 gap-3 xl:grid-cols-[minmax(0,1fr)_19.5rem] min-[112rem]:grid-cols-[minmax(0,3fr)_minmax(0,2fr)] min-[112rem]:grid-rows-[auto_auto_1fr]';
const FULL_WIDTH = 'xl:col-span-2 min-[112rem]:col-span-1 min-[112rem]:col-start-1';

export function PolicyEditor({ detail }: { detail: PolicyDetail }): ReactNode {
  const { name, version, policy } = detail;
  const readOnly = version !== detail.activeVersion;
  const { draft, reading, setDraft } = useDraft(detail, readOnly);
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
  const discard = (): void => {
    change(undefined);
    toast(`Discarded ${plural(reading.changes, 'change')}`, {
      action: { label: 'Undo', onClick: () => change(draft) },
    });
  };
  const tableOf = <Value,>(table: 'levels' | 'qci', rows: RowReading<Value>[]): TableState<Value> => ({
    rows,
    readOnly,
    error: reading.tableErrors[table],
    update: (edit) => change({ ...draft, [table]: edit(draft[table]) }),
  });

  const levels = soundRows(reading.levels).map(({ value }) => value);
  const qciRows = [...new Map(soundRows(reading.qci).map(({ value }) => [value.qci, value])).values()];
  const overtaken = draft.baseVersion !== version && !save.isPending;
  const conflicted = statusOf(save.error) === 409;
  return (
    <>
      <div className={LAYOUT}>
        <ThresholdSheet
          table={tableOf('levels', reading.levels)}
          qciRows={qciRows}
          census={census.data}
          className={FULL_WIDTH}
        />
        <div className="contents min-[112rem]:sticky min-[112rem]:top-16 min-[112rem]:col-start-2 min-[112rem]:row-span-3 min-[112rem]:row-start-1 min-[112rem]:flex min-[112rem]:flex-col min-[112rem]:gap-3 min-[112rem]:self-start">
          <ReachPanel
            levels={levels.toSorted((a, b) => a.level - b.level)}
            qciRows={qciRows}
            active={reading.changes > 0 ? policy : undefined}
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
        note={draft.note}
        saving={save.isPending}
        onNote={(note) => change({ ...draft, note })}
        onDiscard={discard}
        onSave={() =>
          reading.policy &&
          save.mutate({ name, policy: reading.policy, note: draft.note.trim(), baseVersion: draft.baseVersion })
        }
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
    </>
  );
}

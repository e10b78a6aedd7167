'use client';

import { Lightbulb } from 'lucide-react';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { useLiveQuery } from '@/components/live/use-live-query';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/states';
import { formatPct, plural } from '@/lib/units';
import type { Proposal, Relief } from '@/server/services/policies/relief';
import { summariseChanges } from '@/server/services/schemas/policy-changes';
import { startDraft } from './draft/draft';
import { proposeInto } from './draft/merge';
import { readDraft } from './draft/read';
import { loadDraft, storeDraft } from './draft/storage';
import { costInWords } from './preview/outcome-words';

/** Adds the proposal to any unsaved edits of the policy, where its editor will find it. */
function storeAsDraft(cell: string, { ref, active }: Relief, { levels }: Proposal): void {
  const stored = loadDraft(ref.name);
  const edited = stored && readDraft(stored).changes > 0 ? stored : undefined;
  const { draft, leftOut } = proposeInto(edited ?? startDraft(active, ref.version), active.levels, levels);
  storeDraft(ref.name, { ...draft, note: draft.note || `To relieve ${cell}` });
  if (leftOut > 0) toast.warning(`Your unsaved edits are kept, in place of ${plural(leftOut, 'proposed change')}`);
  else if (edited) toast('The proposal is added to your unsaved edits');
}

/** Draws nothing unless the cell is congested because nothing more matches its table. */
export function ReliefProposal({ cell }: { cell: string }): ReactNode {
  const router = useRouter();
  const mayChange = useHasRole('operator');
  const query = useLiveQuery(api.policies.relief.queryOptions({ cell }), { on: 'network', restMs: 3_000 });
  const relief = query.data;
  if (!relief || query.isError || query.isPlaceholderData) return null;

  const { ref, proposal, loadPct, stuckAtLevel } = relief;
  if (!proposal) {
    return (
      <Notice>
        <strong className="font-semibold">No safe change to the table would get it below level {stuckAtLevel}.</strong>{' '}
        Too much of its {formatPct(loadPct)} load is protected, or out of reach without exposing critical, voice or IMS
        signalling bearers.
      </Notice>
    );
  }
  const { changes, outcome, exposed } = proposal;
  const cure = outcome.blindLevel ? 'relieve its load' : 'relieve it';
  const open = (): void => {
    storeAsDraft(cell, relief, proposal);
    router.push(routes.policy(ref.name));
  };
  return (
    <section
      aria-label="Proposed relief"
      className="border-accent/30 bg-accent/5 flex flex-wrap items-center gap-x-2.5 gap-y-2 rounded-md border px-3 py-2"
    >
      <Lightbulb aria-hidden className="text-accent size-4 shrink-0" />
      <div className="min-w-0 flex-1 basis-64 wrap-anywhere">
        <p>
          <strong className="font-semibold">
            A change to “{ref.name}” would {outcome.level > 0 ? `ease it to level ${outcome.level}` : cure}.
          </strong>{' '}
          {summariseChanges(changes)}
        </p>
        <p className="text-muted text-xs tabular-nums">
          From {formatPct(loadPct)} to {formatPct(outcome.loadPct)}, by {costInWords(outcome)}. Across the policy&apos;s
          cells, {plural(exposed, 'bearer')} could go sooner.
          {outcome.level > 0 && ' No safe change was found that clears it.'}
          {outcome.blindLevel && ` Its other metrics may still hold it at level ${outcome.blindLevel}.`}
        </p>
      </div>
      {mayChange && (
        <Button size="sm" variant="primary" onClick={open}>
          Open as a draft
        </Button>
      )}
    </section>
  );
}

'use client';

import { FlaskConical } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import { ConfirmOrCancel, Dialog } from '@/components/ui/dialog';
import { Segmented } from '@/components/ui/segmented';
import { Notice } from '@/components/ui/states';
import { WhatIfForm } from '@/components/what-if/what-if-form';
import type { Policy } from '@/server/engine';
import { STORY_CARDS, STORY_IDS, STORY_SEED, type StoryId } from '@/server/services/schemas/lab';
import { useStartRun } from './use-start-run';

/** `policy` is the draft of the policy `name`; undefined while it is not valid. */
export function TryInLabButton({ name, policy }: { name: string; policy: Policy | undefined }): ReactNode {
  const [open, setOpen] = useState(false);
  if (!useHasRole('operator')) return null;
  return (
    <>
      <Button disabled={!policy} onClick={() => setOpen(true)}>
        <FlaskConical /> Try in the Lab
      </Button>
      {open && policy && <TryDialog name={name} policy={policy} onClose={() => setOpen(false)} />}
    </>
  );
}

interface TryProps {
  name: string;
  policy: Policy;
  onClose: () => void;
}

const GROUNDS = [
  { value: 'story', label: 'On a story' },
  { value: 'history', label: 'On your own load' },
] as const;

function TryDialog({ name, policy, onClose }: TryProps): ReactNode {
  const [ground, setGround] = useState<(typeof GROUNDS)[number]['value']>('story');
  const deed =
    ground === 'story'
      ? `Plays one simulated story under the active version of ${name} and under your draft.`
      : 'Replays stored load under your draft, with any growth.';
  return (
    <Dialog
      title="Try this draft in the Lab"
      description={`${deed} The live network is not touched.`}
      className="max-w-lg"
      onClose={onClose}
    >
      <div className="mb-3">
        <Segmented label="What to try it on" value={ground} options={GROUNDS} onChange={setGround} />
      </div>
      {ground === 'story' ? (
        <StoryChoice name={name} policy={policy} onClose={onClose} />
      ) : (
        <WhatIfForm start={{ policy: { from: 'draft', name, policy } }} />
      )}
    </Dialog>
  );
}

function StoryChoice({ name, policy, onClose }: TryProps): ReactNode {
  const [story, setStory] = useState<StoryId>('stadium');
  const { start, busy, error } = useStartRun();
  const run = (): void =>
    start({
      story,
      seed: STORY_SEED,
      sides: [
        { from: 'stored', name },
        { from: 'draft', name, policy },
      ],
    });
  return (
    <>
      <div role="radiogroup" aria-label="Story" className="flex flex-col gap-2">
        {STORY_IDS.map((id) => (
          <label
            key={id}
            className="has-checked:border-accent has-checked:bg-accent/5 grid cursor-pointer grid-cols-[auto_1fr] items-center gap-x-2.5 rounded-md border px-3 py-2"
          >
            <input
              type="radio"
              name="story"
              className="accent-accent-solid"
              checked={id === story}
              onChange={() => setStory(id)}
            />
            <span className="font-medium">{STORY_CARDS[id].title}</span>
            <span className="text-muted col-start-2 text-xs">{STORY_CARDS[id].question}</span>
          </label>
        ))}
      </div>
      {error && (
        <Notice tone="danger" className="mt-3">
          {error}
        </Notice>
      )}
      <ConfirmOrCancel onCancel={onClose} disabled={busy} onClick={run}>
        Run
      </ConfirmOrCancel>
    </>
  );
}

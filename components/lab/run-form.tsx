import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { api } from '@/components/live/api';
import { Button } from '@/components/ui/button';
import { Field, Form, Input, Select } from '@/components/ui/form';
import { Panel } from '@/components/ui/panel';
import { Notice } from '@/components/ui/states';
import { formatCount } from '@/lib/units';
import {
  isStoryId,
  mapPair,
  MAX_SEED,
  runRequestSchema,
  STORY_CARDS,
  STORY_IDS,
  STORY_SEED,
  type Pair,
  type PolicyChoice,
  type StoryId,
} from '@/server/services/schemas/lab';
import { useStartRun } from './use-start-run';
import { VersionOptions } from './version-options';

const OWN: PolicyChoice = { from: 'story' };

export function RunForm(): ReactNode {
  const [story, setStory] = useState<StoryId>('stadium');
  const [sides, setSides] = useState<Pair<PolicyChoice>>([OWN, OWN]);
  const [seedText, setSeedText] = useState(String(STORY_SEED));
  const { start, busy, error } = useStartRun();
  const request = runRequestSchema.safeParse({ story, sides, seed: seedText.trim() ? Number(seedText) : NaN }).data;
  return (
    <Panel title="Compare your own policies" hint="To try a draft, start from its editor">
      <Form
        className="grid items-start gap-3 px-4 pb-4 sm:grid-cols-2 xl:grid-cols-[3fr_4fr_4fr_7rem_auto]"
        onSubmit={() => {
          if (request) start(request);
        }}
      >
        <Field label="Story">
          {(control) => (
            <Select
              {...control}
              value={story}
              onChange={({ target: { value } }) => isStoryId(value) && setStory(value)}
            >
              {STORY_IDS.map((id) => (
                <option key={id} value={id}>
                  {STORY_CARDS[id].title}
                </option>
              ))}
            </Select>
          )}
        </Field>
        {mapPair(sides, (choice, side) => (
          <PolicyPicker
            key={side}
            side={side === 0 ? 'Left' : 'Right'}
            ownLabel={STORY_CARDS[story].labels[side]}
            choice={choice}
            onChange={(chosen) => setSides(mapPair(sides, (old, each) => (each === side ? chosen : old)))}
          />
        ))}
        <Field label="Seed" error={request ? undefined : `a whole number up to ${formatCount(MAX_SEED)}`}>
          {(control) => (
            <Input
              {...control}
              inputMode="numeric"
              value={seedText}
              onChange={({ target }) => setSeedText(target.value)}
            />
          )}
        </Field>
        <Button type="submit" variant="primary" className="sm:mt-5" disabled={busy || !request}>
          Run
        </Button>
        {error && (
          <Notice tone="danger" className="col-span-full">
            {error}
          </Notice>
        )}
      </Form>
    </Panel>
  );
}

interface PolicyPickerProps {
  side: string;
  ownLabel: string;
  choice: PolicyChoice;
  onChange: (choice: PolicyChoice) => void;
}

function PolicyPicker({ side, ownLabel, choice, onChange }: PolicyPickerProps): ReactNode {
  const { name = '', version } = choice.from === 'stored' ? choice : {};
  const policies = useQuery(api.policies.list.queryOptions());
  const detail = useQuery(api.policies.get.queryOptions({ name }, { enabled: name !== '' })).data;
  return (
    <div className="flex min-w-0 gap-1.5">
      <Field
        label={`${side} policy`}
        className="flex-1"
        error={policies.isError ? 'your policies could not be listed' : undefined}
      >
        {(control) => (
          <Select
            {...control}
            value={name}
            onChange={({ target: { value } }) => onChange(value ? { from: 'stored', name: value } : OWN)}
          >
            <option value="">{ownLabel}</option>
            <optgroup label="Your policies">
              {policies.data?.map((policy) => (
                <option key={policy.name} value={policy.name}>
                  {policy.name}
                </option>
              ))}
            </optgroup>
          </Select>
        )}
      </Field>
      {detail && (
        <Field label={`${side} version`} className="w-28">
          {(control) => (
            <Select
              {...control}
              value={version ?? detail.activeVersion}
              onChange={({ target }) => onChange({ from: 'stored', name, version: Number(target.value) })}
            >
              <VersionOptions detail={detail} />
            </Select>
          )}
        </Field>
      )}
    </div>
  );
}

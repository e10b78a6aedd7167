import type { ReactNode } from 'react';
import { Term } from '@/components/domain/term';
import { Checkbox, Field, Input, Select } from '@/components/ui/form';
import { Panel, PanelBody } from '@/components/ui/panel';
import { faultsOf, plainMessages } from '@/lib/input-error';
import { MAX_FILTERS_PER_TFT } from '@/server/filters/schemas/filter';
import { DEFAULT_LEARNING, LEARNABLE_COMPONENTS } from '@/server/filters/schemas/learning';
import { COMPONENT_WORDS } from '@/server/filters/schemas/words';
import { captureQuerySchema, type CaptureQuery } from '@/server/services/schemas/captures';

export type Draft = Record<keyof CaptureQuery, string>;
type Faults = Partial<Record<string, string>>;

export const FIRST_DRAFT: Draft = {
  ue: '',
  maxFilters: String(DEFAULT_LEARNING.slots),
  components: DEFAULT_LEARNING.components.join(),
  idleSeconds: String(DEFAULT_LEARNING.idleSeconds),
  protocolOnly: String(DEFAULT_LEARNING.protocolOnly),
  countRepeats: 'false',
};

export function faultsInDraft(draft: Draft): Faults {
  const { error } = captureQuerySchema.safeParse(draft, { error: plainMessages });
  return Object.fromEntries(error ? faultsOf(error).map(({ field, message }) => [field, message]) : []);
}

export function SettingsForm({ draft, onChange }: { draft: Draft; onChange: (draft: Draft) => void }): ReactNode {
  const faults = faultsInDraft(draft);
  const set = (field: keyof Draft, value: string): void => onChange({ ...draft, [field]: value });
  const typed = (field: keyof Draft): { value: string; onChange: (event: { target: { value: string } }) => void } => ({
    value: draft[field],
    onChange: ({ target }) => set(field, target.value),
  });
  const chosen = draft.components.split(',');
  const toggle = (toggled: string): void =>
    set('components', LEARNABLE_COMPONENTS.filter((name) => chosen.includes(name) !== (name === toggled)).join());
  const option = (field: keyof Draft, label: string): ReactNode => (
    <Checkbox
      label={label}
      checked={draft[field] === 'true'}
      onChange={({ target }) => set(field, String(target.checked))}
    />
  );

  return (
    <Panel title="How to learn">
      <PanelBody className="grid grid-cols-2 gap-3">
        <Field label="UE addresses" error={faults.ue} className="col-span-2">
          {(control) => <Input {...control} {...typed('ue')} placeholder="Leave empty to find them" />}
        </Field>
        <Field
          label={
            <>
              Slots in a <Term name="TFT" />
            </>
          }
        >
          {(control) => (
            <Select {...control} {...typed('maxFilters')}>
              {Array.from({ length: MAX_FILTERS_PER_TFT }, (_, index) => (
                <option key={index}>{index + 1}</option>
              ))}
            </Select>
          )}
        </Field>
        <Field label="Forget when idle, seconds" error={faults.idleSeconds}>
          {(control) => <Input {...control} {...typed('idleSeconds')} inputMode="numeric" />}
        </Field>
        <fieldset className="col-span-2">
          <legend className="text-muted mb-1 text-xs font-medium">Learn from</legend>
          <div className="grid grid-cols-2 gap-x-3 sm:grid-cols-3">
            {LEARNABLE_COMPONENTS.map((name) => (
              <Checkbox
                key={name}
                label={<span className="first-letter:uppercase">{COMPONENT_WORDS[name]}</span>}
                checked={chosen.includes(name)}
                onChange={() => toggle(name)}
              />
            ))}
          </div>
          {faults.components && <p className="text-danger text-xs">Choose at least one.</p>}
        </fieldset>
        <div className="col-span-2 flex flex-col border-t pt-2">
          {option('protocolOnly', 'As a last resort, merge by protocol alone')}
          {option('countRepeats', 'Count a packet at each place where it was captured')}
        </div>
      </PanelBody>
    </Panel>
  );
}

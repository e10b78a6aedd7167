import { Pencil } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import { Fact, Facts } from '@/components/ui/figures';
import { Panel, PanelBody } from '@/components/ui/panel';
import { formatCount, plural } from '@/lib/units';
import type { FlowRules } from '@/server/flows/schemas/rules';
import { ChoiceField, named, TextField } from '../form/fields';
import { EditDialog } from './edit-dialog';
import type { Edit } from './edits';
import { FALLBACK_OPTIONS, fallbackInWords, readFallback, spellFallback } from './fallback';

const NUMBERS = [
  ['detectAfterPackets', 'Detect a flow after', 'packet'],
  ['flowIdleSeconds', 'End an idle flow after', 'second'],
  ['retryAfterSeconds', 'Retry a refusal after', 'second'],
  ['tokenLifetimeSeconds', 'Tokens last', 'second'],
] as const;

const EDIT: Edit = {
  blank: {},
  valuesIn: ({ settings }) => ({
    defaultProfile: settings.defaultProfile,
    fallback: spellFallback(settings.fallback),
    ...Object.fromEntries(NUMBERS.map(([name]) => [name, String(settings[name])])),
  }),
  apply: (rules, read) => {
    // The schema would fill an empty field with its default, unasked.
    const numbers = NUMBERS.map(([name]): [string, number | null] => [name, read.number(name) ?? null]);
    const settings = {
      defaultProfile: read.text('defaultProfile'),
      fallback: read.parse('fallback', readFallback),
      ...Object.fromEntries(numbers),
    };
    return { rules: { ...rules, settings }, at: 'settings' };
  },
};

export function SettingsPanel({ rules }: { rules: FlowRules }): ReactNode {
  const [editing, setEditing] = useState(false);
  const { settings, profiles } = rules;
  const edit = useHasRole('operator') && (
    <Button size="sm" onClick={() => setEditing(true)}>
      <Pencil /> Edit settings
    </Button>
  );
  return (
    <Panel title="Settings" actions={edit}>
      <PanelBody>
        <Facts>
          <Fact label="If a cell refuses, try">{fallbackInWords(settings.fallback)}</Fact>
          {NUMBERS.map(([name, label, unit]) => (
            <Fact key={name} label={label}>
              {unit === 'second' ? `${formatCount(settings[name])} s` : plural(settings[name], unit)}
            </Fact>
          ))}
        </Facts>
      </PanelBody>
      {editing && (
        <EditDialog
          rules={rules}
          edit={EDIT}
          title="Flow settings"
          className="max-w-lg"
          onClose={() => setEditing(false)}
        >
          {(form) => (
            <>
              <ChoiceField
                form={form}
                name="fallback"
                label="If a cell refuses, try"
                options={FALLBACK_OPTIONS}
                className="col-span-2"
              />
              <ChoiceField
                form={form}
                name="defaultProfile"
                label="Default profile"
                options={named(profiles.map(({ name }) => name))}
                className="col-span-2"
              />
              {NUMBERS.map(([name, label, unit]) => (
                <TextField key={name} form={form} name={name} label={`${label}, ${unit}s`} />
              ))}
            </>
          )}
        </EditDialog>
      )}
    </Panel>
  );
}

import type { KeyboardEvent, ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { Checkbox, Field, Input } from '@/components/ui/form';
import { Panel, PanelBody } from '@/components/ui/panel';
import { SETTING_LABELS, type Settings } from '@/server/services/schemas/policy-fields';
import type { RowReading } from './draft/read';

type Wording = readonly [field: keyof Settings, hint: string];

const SWITCHES: readonly Wording[] = [
  ['preemption', 'A GBR request may displace a worse ARP.'],
  ['selfPreemption', 'A call may end its own UE’s worse flows.'],
  ['prioritySharing', 'A group of flows shares its best ARP.'],
  ['raiseDefaultBearer', 'It takes the best ARP of its sharing flows.'],
];
const LIMITS: readonly Wording[] = [
  ['protectedApns', 'Never barred, throttled or shed.'],
  ['maxBearersPerUe', 'Default bearers count too.'],
  ['maxUmBearersPerUe', 'Most devices can hold three.'],
  ['maxDropsPerReport', 'Shedding then waits for the next report.'],
  ['maxBlindDropsPerReport', 'Where relief cannot be estimated, as for a trigger. Throttles count.'],
];

interface SettingsPanelProps {
  settings: RowReading;
  readOnly: boolean;
  onType: (field: keyof Settings, text?: string) => void;
  className?: string;
}

export function SettingsPanel({ settings: { cells }, readOnly, onType, className }: SettingsPanelProps): ReactNode {
  const revertOnEscape = (field: keyof Settings) => (event: KeyboardEvent) =>
    event.key === 'Escape' && !readOnly && onType(field);
  return (
    <Panel title="Switches and limits" className={className}>
      <PanelBody className="grid gap-x-6 gap-y-3 sm:grid-cols-2 lg:grid-cols-20">
        {SWITCHES.map(([field, hint]) => (
          <div
            key={field}
            className={cn('-mx-2 -my-1 rounded-md px-2 py-1 lg:col-span-5', cells[field]?.was && 'bg-accent/10')}
          >
            <Checkbox
              label={SETTING_LABELS[field]}
              checked={cells[field]?.text === 'true'}
              disabled={readOnly}
              onChange={(event) => onType(field, String(event.target.checked))}
              onKeyDown={revertOnEscape(field)}
              className="font-medium"
            />
            <p className="text-muted pl-5.5 text-xs">{hint}</p>
          </div>
        ))}
        {LIMITS.map(([field, hint]) => (
          <Field
            key={field}
            label={SETTING_LABELS[field]}
            hint={cells[field]?.was ? `Was ${cells[field].was}. ${hint}` : hint}
            error={cells[field]?.error}
            className="lg:col-span-4"
          >
            {(control) => (
              <Input
                {...control}
                inputMode={field === 'protectedApns' ? 'text' : 'numeric'}
                value={cells[field]?.text}
                readOnly={readOnly}
                onChange={(event) => onType(field, event.target.value)}
                onKeyDown={revertOnEscape(field)}
                className={cn(
                  'scroll-mb-36 tabular-nums',
                  field !== 'protectedApns' && 'w-28',
                  cells[field]?.was && 'bg-accent/10 font-medium',
                )}
              />
            )}
          </Field>
        ))}
      </PanelBody>
    </Panel>
  );
}

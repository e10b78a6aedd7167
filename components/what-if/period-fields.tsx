import type { ReactNode } from 'react';
import { Field, Input, Select } from '@/components/ui/form';
import { plural } from '@/lib/units';
import type { Holding } from '@/server/services/lab/what-if/samples';
import { CUSTOM, RECENT, type PeriodChoice } from './period-choice';
import { formatSpan } from './words';

interface PeriodFieldsProps {
  holdings: readonly Holding[];
  choice: PeriodChoice;
  timeZone: string;
  error: string | undefined;
  onChange: (choice: PeriodChoice) => void;
}

export function PeriodFields({ holdings, choice, timeZone, error, onChange }: PeriodFieldsProps): ReactNode {
  const files = holdings.filter(({ importId }) => importId > 0);
  const file = files.find(({ importId }) => String(importId) === choice.key);
  const isGone = !file && Number(choice.key) > 0;
  const all = { from: Math.min(...holdings.map(({ from }) => from)), to: Math.max(...holdings.map(({ to }) => to)) };
  const hint = file
    ? `${plural(file.samples, 'sample')}, about ${formatSpan(file, timeZone)}`
    : `Stored load covers roughly ${formatSpan(all, timeZone)}`;
  return (
    <>
      <Field
        label="Period"
        hint={hint}
        error={isGone ? 'that file has no samples stored' : error}
        className="sm:col-span-2"
      >
        {(control) => (
          <Select {...control} value={choice.key} onChange={({ target }) => onChange({ ...choice, key: target.value })}>
            {isGone && <option value={choice.key}>Choose a period</option>}
            <optgroup label="Stored history">
              {RECENT.map(({ key, label }) => (
                <option key={key} value={key}>
                  {label}
                </option>
              ))}
              <option value={CUSTOM}>Between two times</option>
            </optgroup>
            {files.length > 0 && (
              <optgroup label="Imported files">
                {files.map(({ importId, name }) => (
                  <option key={importId} value={importId}>
                    {name}
                  </option>
                ))}
              </optgroup>
            )}
          </Select>
        )}
      </Field>
      {choice.key === CUSTOM &&
        (['from', 'to'] as const).map((end) => (
          <Field key={end} label={end === 'from' ? 'From' : 'Until'}>
            {(control) => (
              <Input
                {...control}
                type="datetime-local"
                step={1}
                value={choice[end]}
                onChange={({ target }) => onChange({ ...choice, [end]: target.value })}
              />
            )}
          </Field>
        ))}
    </>
  );
}

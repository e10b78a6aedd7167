import type { ReactNode } from 'react';
import { client, faultsIn } from '@/components/live/api';
import { Segmented } from '@/components/ui/segmented';
import { InputError } from '@/lib/input-error';
import { filterSpecSchema, type Filter, type FilterSpec } from '@/server/filters/schemas/filter';
import { parseRule, printRules } from '@/server/filters/schemas/rule-text';
import { DIRECTION_WORDS, filterInWords } from '@/server/filters/schemas/words';
import { ComponentFields, readComponents, spellComponents } from '../form/components';
import { ChoiceField, TextField, TickField, type Form } from '../form/fields';
import { FormDialog } from '../form/form-dialog';
import { Reader, spell, type Values } from '../form/reader';
import { stillHas, type Plane } from '../plane';

const MODES = [
  { value: 'fields', label: 'Fields' },
  { value: 'text', label: 'IPFilterRule text' },
];

function spellFilter(filter: FilterSpec | undefined): Values {
  return {
    direction: filter?.direction ?? 'both',
    rule: (filter && printRules(filter)[0]) ?? '',
    bothWays: spell(filter?.direction === 'both'),
    ...spellComponents('components', filter?.components),
  };
}

function readFilter(read: Reader, ueAddress: string | null): FilterSpec | undefined {
  const precedence = read.number('precedence');
  if (read.text('mode') === 'fields') {
    const filter = { direction: read.text('direction'), precedence, components: readComponents('components', read) };
    return read.check(filterSpecSchema, filter, ({ field, message }) => ({
      field,
      message: field === 'components' ? `A filter ${message}.` : message,
    }));
  }
  if (!read.text('rule')) read.faults.push({ field: 'rule', message: 'is required' });
  const rule = read.parse('rule', (text) => parseRule(text, [ueAddress ?? undefined]));
  return (
    rule &&
    read.check(filterSpecSchema, { ...rule, precedence, direction: read.flag('bothWays') ? 'both' : rule.direction })
  );
}

interface FilterDialogProps {
  plane: Plane;
  bearerId: number;
  filter: Filter | undefined;
  onClose: () => void;
}

export function FilterDialog({ plane, bearerId, filter, onClose }: FilterDialogProps): ReactNode {
  const { session, ip } = plane;
  const write = async (spec: FilterSpec): Promise<void> => {
    const target = filter?.owner ? { flow: filter.owner } : { bearer: bearerId };
    try {
      await client.flows.act.mutate({
        op: 'writeFilters',
        session,
        ...target,
        filters: [spec],
        replacing: filter && stillHas(plane, filter) ? [filter.id] : [],
      });
    } catch (error) {
      const [fault] = faultsIn(error);
      if (!fault) throw error;
      throw fault.field.endsWith('precedence')
        ? new InputError('', [{ ...fault, field: 'precedence' }])
        : new InputError(fault.message);
    }
  };
  const specIn = (form: Form): FilterSpec | undefined => readFilter(new Reader(form.values), ip);
  const switchTo = (form: Form, mode: string): void => {
    const spec = specIn(form);
    form.set({ mode, ...(spec && spellFilter(spec)) });
  };
  return (
    <FormDialog
      title={`${filter ? 'Edit a' : 'Write a'} filter on bearer ${bearerId}`}
      description={
        filter?.origin === 'learnt'
          ? 'Saving makes it a written filter, which is never merged or forgotten.'
          : 'Local is the UE’s end, whichever way a packet goes.'
      }
      initial={{
        mode: 'fields',
        precedence: filter?.origin === 'written' ? spell(filter.precedence) : '',
        ...spellFilter(filter),
      }}
      read={(read) => readFilter(read, ip)}
      submit={write}
      onClose={onClose}
    >
      {(form) => {
        const spec = specIn(form);
        return (
          <>
            <div className="col-span-2">
              <Segmented
                label="Write it as"
                value={form.values.mode ?? ''}
                options={MODES}
                onChange={(mode) => switchTo(form, mode)}
              />
            </div>
            {form.values.mode === 'fields' ? (
              <>
                <ComponentFields form={form} at="components" />
                <ChoiceField form={form} name="direction" label="Direction" options={Object.entries(DIRECTION_WORDS)} />
              </>
            ) : (
              <>
                <TextField
                  form={form}
                  name="rule"
                  label="Rule"
                  placeholder="permit out 17 from 192.0.2.1 6000 to assigned 5000"
                  className="col-span-2"
                />
                <TickField form={form} name="bothWays" label="Both ways" className="pt-6" />
              </>
            )}
            <TextField form={form} name="precedence" label="Precedence" placeholder="automatic" />
            <p className="bg-raised text-muted col-span-2 rounded-md px-3 py-2 text-xs wrap-anywhere">
              {spec
                ? `It takes ${filterInWords(spec.components, spec.direction)}.`
                : 'What it takes shows here once it is complete.'}
            </p>
          </>
        );
      }}
    </FormDialog>
  );
}

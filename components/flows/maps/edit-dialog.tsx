import { useState, type ReactNode } from 'react';
import { toast } from 'sonner';
import { InputError } from '@/lib/input-error';
import { flowRulesSchema, type FlowRules } from '@/server/flows/schemas/rules';
import type { Form } from '../form/fields';
import { FormDialog, type FormDialogProps } from '../form/form-dialog';
import { Reader } from '../form/reader';
import { changeRules, faultAt, isSame, mergeValues, type Edit } from './edits';

export interface EditProps {
  rules: FlowRules;
  onClose: () => void;
}

type Props = EditProps & { edit: Edit } & Pick<
    FormDialogProps<FlowRules>,
    'title' | 'description' | 'className' | 'children'
  >;

const CHANGED =
  'Somebody else has changed this meanwhile, so nothing was saved. Their changes are now in the form beside yours. Check it, and save again.';
const GONE =
  'Somebody else has changed or removed this meanwhile, so nothing was saved. Save again to add yours as a new one.';

export function EditDialog({ rules, edit, ...dialog }: Props): ReactNode {
  const [base, setBase] = useState(() => edit.valuesIn(rules));
  const applyTo = (target: FlowRules, reader: Reader): FlowRules | undefined => {
    const { rules: next, at } = edit.apply(target, reader);
    return reader.check(flowRulesSchema, next, (fault) => faultAt(at, fault));
  };
  const stopIfOvertaken = (latest: FlowRules, form: Omit<Form, 'faults'>): void => {
    const theirs = edit.valuesIn(latest);
    if (isSame(base, theirs)) return;
    setBase(theirs);
    if (!theirs) throw new InputError(GONE);
    const { merged, clashes } = mergeValues(base ?? edit.blank, form.values, theirs);
    form.set(merged);
    throw new InputError(
      CHANGED,
      clashes.map((field) => ({ field, message: 'They changed this too. Saving replaces theirs.' })),
    );
  };
  const save = async (_: FlowRules, form: Omit<Form, 'faults'>): Promise<void> => {
    await changeRules((latest) => {
      stopIfOvertaken(latest, form);
      const reader = new Reader(form.values);
      const next = applyTo(latest, reader);
      if (!next) throw new InputError('The rules have changed meanwhile, and this no longer fits them.', reader.faults);
      return next;
    });
    toast.success('Saved. It holds for what is granted from now on.');
  };
  return (
    <FormDialog {...dialog} initial={base ?? edit.blank} read={(reader) => applyTo(rules, reader)} submit={save} />
  );
}

interface RemoveProps {
  what: string;
  /** Throws an InputError to say why it must stay. */
  remove: (latest: FlowRules) => FlowRules;
  onClose: () => void;
}

export function RemoveDialog({ what, remove, onClose }: RemoveProps): ReactNode {
  return (
    <FormDialog
      title={`Remove ${what}?`}
      description="Live flows keep what they were granted."
      submitLabel="Remove"
      danger
      read={() => remove}
      submit={changeRules}
      onClose={onClose}
    />
  );
}

import type { ReactNode } from 'react';
import { client } from '@/components/live/api';
import { DEFAULT_LEARNING, LEARNABLE_COMPONENTS, learningSettingsSchema } from '@/server/filters/schemas/learning';
import { COMPONENT_WORDS } from '@/server/filters/schemas/words';
import { TextField, TickField, TicksField } from '../form/fields';
import { FormDialog } from '../form/form-dialog';
import { listIn, spell, spellList } from '../form/reader';
import type { PlaneBearer } from '../plane';

export function LearningDialog({
  session,
  bearer,
  onClose,
}: {
  session: string;
  bearer: PlaneBearer;
  onClose: () => void;
}): ReactNode {
  const { components, slots, idleSeconds, protocolOnly } = bearer.learning ?? DEFAULT_LEARNING;
  return (
    <FormDialog
      title={`Learning on bearer ${bearer.id}`}
      description="Each uplink packet on it yields the downlink filter for its replies."
      submitLabel={bearer.learning ? 'Save' : 'Switch on'}
      initial={{
        off: '',
        components: spellList(components),
        slots: spell(slots),
        idleSeconds: spell(idleSeconds),
        protocolOnly: spell(protocolOnly),
      }}
      read={(read) => {
        if (read.flag('off')) return { on: false };
        const settings = read.check(learningSettingsSchema, {
          components: listIn(read.values.components),
          slots: read.number('slots'),
          idleSeconds: read.number('idleSeconds'),
          protocolOnly: read.flag('protocolOnly'),
        });
        return settings && { on: true, settings };
      }}
      submit={(learning) => client.flows.act.mutate({ op: 'learn', session, bearer: bearer.id, ...learning })}
      onClose={onClose}
    >
      {(form) => (
        <>
          <TextField form={form} name="slots" label="Slots" placeholder={spell(DEFAULT_LEARNING.slots)} />
          <TextField
            form={form}
            name="idleSeconds"
            label="Forget when idle, seconds"
            placeholder={spell(DEFAULT_LEARNING.idleSeconds)}
          />
          <TicksField
            form={form}
            name="components"
            label="Learn from"
            options={LEARNABLE_COMPONENTS.map((name) => [name, COMPONENT_WORDS[name]])}
            className="col-span-2"
          />
          <TickField
            form={form}
            name="protocolOnly"
            label="As a last resort, merge by protocol alone"
            className="col-span-2"
          />
          {bearer.learning && (
            <TickField
              form={form}
              name="off"
              label="Switch learning off, and forget what it learnt"
              className="col-span-2 border-t pt-3"
            />
          )}
        </>
      )}
    </FormDialog>
  );
}

import { Fragment, useState, type ReactNode } from 'react';
import { Input } from '@/components/ui/form';
import { Segmented } from '@/components/ui/segmented';
import { plural } from '@/lib/units';
import { METRICS, metricSchema, type Metric } from '@/server/engine/schemas/metrics';
import { formOf, readForm, spellForm, splitForm, unitOf } from '@/server/services/schemas/policy-triggers';
import type { Figures, TriggerForm } from '@/server/services/schemas/policy-triggers';
import { CellPopover } from './cell-popover';
import type { CellControlProps } from './controls';

const MATCHES = [
  { value: 'ANY', label: 'Any one' },
  { value: 'ALL', label: 'All together' },
] as const;
const SIDES = ['enter', 'exit'] as const;

function formIn(text: string): TriggerForm {
  const form = splitForm(text);
  return typeof form === 'string' ? formOf(undefined) : form;
}

export function TriggersCell(props: CellControlProps): ReactNode {
  const { text, onText } = props;
  const metrics = Object.keys(formIn(text).figures).length;
  const summary = metrics > 1 ? plural(metrics, 'metric') : text.replace(/ \(exit.*/, '');
  return (
    <CellPopover {...props} summary={summary || <span className="text-faint">Load only</span>} className="w-88">
      <TriggersForm text={text} onText={onText} />
    </CellPopover>
  );
}

function TriggersForm({ text, onText }: Pick<CellControlProps, 'text' | 'onText'>): ReactNode {
  // The text cannot say "all" of fewer than two metrics, nor keep a figure just as it is being typed.
  const [form, setForm] = useState(() => formIn(text));
  const { faults } = readForm(formIn(text));

  const change = (next: TriggerForm): void => {
    setForm(next);
    onText(spellForm(next));
  };
  const type = (metric: Metric, side: keyof Figures, typed: string): void => {
    const figures = { enter: '', exit: '', ...form.figures[metric], [side]: typed.replace(/[^\d.,]/g, '') };
    change({ ...form, figures: { ...form.figures, [metric]: figures } });
  };
  return (
    <>
      <div className="flex items-center justify-between gap-3 border-b px-3 py-2">
        <p className="font-medium">Also start on</p>
        <Segmented
          label="Metrics that must be reached"
          options={MATCHES}
          value={form.match}
          onChange={(match) => change({ ...form, match })}
        />
      </div>
      <div className="grid grid-cols-[1fr_4.5rem_4.5rem_auto] items-center gap-x-2 gap-y-1 px-3 py-2">
        <span className="text-muted col-start-2 text-right text-xs font-medium">Enter at</span>
        <span className="text-muted text-right text-xs font-medium">Exit below</span>
        {metricSchema.options.map((metric) => {
          const fault = faults.find((each) => each.metric === metric);
          return (
            <Fragment key={metric}>
              <span className="col-start-1">{METRICS[metric].name}</span>
              {SIDES.map((side) => (
                <Input
                  key={side}
                  aria-label={`${METRICS[metric].name} ${side}`}
                  aria-invalid={fault?.side === side}
                  inputMode="decimal"
                  maxLength={12}
                  value={form.figures[metric]?.[side] ?? ''}
                  placeholder={side === 'exit' ? form.figures[metric]?.enter : 'Off'}
                  onChange={(event) => type(metric, side, event.target.value)}
                  className="h-7 text-right tabular-nums"
                />
              ))}
              <span className="text-faint text-xs">{unitOf(metric)}</span>
              {fault && (
                <p className="text-danger col-span-3 text-right text-xs">
                  The {fault.side} {fault.message}.
                </p>
              )}
            </Fragment>
          );
        })}
      </div>
      <p className="text-muted border-t px-3 py-2 text-xs">
        Load still starts the level by itself. A metric that a cell does not report counts as not reached.
      </p>
    </>
  );
}

import type { ReactNode } from 'react';
import { formatFullTime } from '@/components/live/time';
import { Panel, PanelBody } from '@/components/ui/panel';
import type { StoredWhatIf } from '@/server/services/lab/what-if/store';
import { SUSTAINED } from '@/server/services/schemas/what-if';

export function Method({ run: { inputs, author, createdAt } }: { run: StoredWhatIf }): ReactNode {
  const notes = {
    Levels:
      'Each load is multiplied by the growth and reported to the engine at its own time, so exits, holds and metric triggers all apply. Metrics are not grown. Every cell enforces, whatever its own mode.',
    'No data':
      'A sample stands until the next. Where the next is missing, it stands for the cell’s usual step, and the rest is no data. Shedding never eases the next sample.',
    Headroom: `A cell’s sustained load is what it reached for ${100 * SUSTAINED.share}% of its measured time, and in at least ${SUSTAINED.samples} samples, so one freak sample cannot decide. It runs out at the growth that takes this load to the first level. Holds and metrics do not count here.`,
    'Busy hour': `The hour of the day, in ${inputs.timeZone}, with the highest mean load over all the days. A cell’s load is that of its busier direction, and every cell weighs the same.`,
  };
  return (
    <Panel title="How this was worked out" hint={`Replayed by ${author}, ${formatFullTime(createdAt)}`}>
      <PanelBody>
        <dl className="grid gap-x-6 gap-y-3 text-xs sm:grid-cols-2 xl:grid-cols-4">
          {Object.entries(notes).map(([name, note]) => (
            <div key={name}>
              <dt className="mb-0.5 font-medium">{name}</dt>
              <dd className="text-muted">{note}</dd>
            </div>
          ))}
        </dl>
      </PanelBody>
    </Panel>
  );
}

import { useState, type ReactNode } from 'react';
import { Slots, StepBadge, StepWords } from '@/components/filters/learning-step';
import { Pager } from '@/components/ui/pager';
import { Panel } from '@/components/ui/panel';
import { formatCount, plural } from '@/lib/units';
import { filterInWords } from '@/server/filters/schemas/words';
import { formatOffset, unlistedSteps, type CaptureStep, type UeReport } from '@/server/services/schemas/capture-report';

const PAGE_SIZE = 20;

export function Timeline({ ue, slots }: { ue: UeReport; slots: number }): ReactNode {
  const [first, setFirst] = useState(0);
  const { steps } = ue;
  const shown = steps.slice(first, first + PAGE_SIZE);
  const unlisted = unlistedSteps(ue);
  const range = `${first + 1} to ${first + shown.length} of ${plural(steps.length, 'step')}`;
  return (
    <Panel title="How it learnt" hint={`${ue.address}: each new uplink flow calls for a filter for its replies`}>
      <ol className="tabular-nums">
        {shown.map((step, index) => (
          <Step key={first + index} step={step} slots={slots} />
        ))}
      </ol>
      {steps.length + unlisted > PAGE_SIZE && (
        <Pager
          summary={unlisted > 0 ? `${range}. The ${formatCount(unlisted)} after them are only counted.` : range}
          previousLabel="Earlier"
          nextLabel="Later"
          onPrevious={first > 0 ? () => setFirst(first - PAGE_SIZE) : undefined}
          onNext={first + PAGE_SIZE < steps.length ? () => setFirst(first + PAGE_SIZE) : undefined}
        />
      )}
    </Panel>
  );
}

function Step({ step: { atMs, frame, change, slotsUsed }, slots }: { step: CaptureStep; slots: number }): ReactNode {
  return (
    <li className="flex flex-wrap items-start gap-x-4 gap-y-1 border-t px-4 py-1.5">
      <span className="text-muted min-w-15 text-right">{formatOffset(atMs)}</span>
      <Slots used={slotsUsed} slots={slots} />
      <span className="flex w-19">
        <StepBadge kind={change.kind} />
      </span>
      <div className="min-w-0 flex-1 wrap-anywhere max-md:order-last max-md:basis-full">
        {change.kind === 'expired' ? filterInWords(change.components) : <StepWords step={change} />}
      </div>
      <span className="text-faint ml-auto text-xs leading-5">Frame {frame}</span>
    </li>
  );
}

import { Ban, ChevronsUp, Mic, RadioTower, Siren, Smartphone, Video, Waypoints } from 'lucide-react';
import type { ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { lookUp } from '@/lib/lookup';
import type { RadioBearer, RadioFlow, RadioFrame } from '@/server/services/schemas/lab';

const ICONS: Record<string, ReactNode> = { 'Body camera': <Video />, 'Liaison channel': <Waypoints /> };
/** A policy may allow eleven, and the story never needs more than this. */
const MOST_SLOTS_DRAWN = 4;

/** A radio with a slot for each UM bearer that its policy allows, and the flows inside them. */
export function RadioPicture({ radio, slots }: { radio: RadioFrame; slots: number }): ReactNode {
  const live = radio.bearers.filter(({ um }) => um);
  const others = radio.bearers.filter(({ um, flows }) => !um && flows.length > 0);
  const free = Math.max(0, Math.min(slots, MOST_SLOTS_DRAWN) - live.length);
  return (
    <div className="flex flex-1 flex-col gap-2 sm:min-h-0">
      <ul
        aria-label="Bearers"
        className="border-line-strong bg-raised flex flex-1 flex-col gap-1.5 rounded-2xl border-2 p-1.5 sm:p-2"
      >
        {[...live, ...others].map((bearer, index) => (
          <Slot key={bearer.id} bearer={bearer} name={bearer.um ? `Bearer ${index + 1}` : 'Data bearer'} />
        ))}
        {Array.from({ length: free }, (_, index) => (
          <li
            key={index}
            className="border-line-strong text-faint grid min-h-21 flex-1 place-items-center rounded-lg border border-dashed"
          >
            Free
          </li>
        ))}
      </ul>
      <ul aria-label="Left out" className="flex min-h-14 shrink-0 flex-col justify-center gap-1">
        {radio.lost.map((flow) => (
          <li
            key={flow.service}
            className="border-danger/50 bg-danger/8 items-center gap-x-3 gap-y-1 rounded-lg border border-dashed px-2.5 py-1.5 max-sm:grid sm:flex sm:flex-1 sm:flex-wrap"
          >
            <FlowChip flow={flow} />
            <span className="text-danger flex items-center gap-1.5 font-semibold">
              <Ban aria-hidden className="size-4 shrink-0" /> {flow.fate === 'refused' ? 'Refused' : 'Cut off'}:{' '}
              {flow.why}
            </span>
          </li>
        ))}
        {radio.lost.length === 0 && <li className="text-faint text-center">Nothing is left out</li>}
      </ul>
    </div>
  );
}

function Slot({ bearer: { flows, arp }, name }: { bearer: RadioBearer; name: string }): ReactNode {
  const raisedFrom = Math.max(...flows.map((flow) => flow.arp));
  const raised = arp < raisedFrom;
  return (
    <li
      className={cn(
        'bg-surface min-h-21 shrink-0 items-center gap-x-3 gap-y-1 rounded-lg border px-1 py-1.5 transition-shadow max-sm:grid sm:flex sm:flex-1 sm:px-2.5',
        raised && 'ring-good border-transparent ring-2',
      )}
    >
      <span className="text-faint flex w-13 shrink-0 items-center text-center text-xs max-sm:w-full sm:flex-col">
        <Smartphone aria-hidden className="text-muted size-6 max-sm:hidden" /> {name}
      </span>
      <span className="flex flex-1 flex-col gap-1">
        {flows.map((flow) => (
          <FlowChip key={flow.service} flow={flow} />
        ))}
      </span>
      <RadioTower aria-hidden className="text-muted size-6 shrink-0 max-md:hidden" />
      <span className="text-faint w-15 shrink-0 text-right text-xs leading-4 max-sm:flex max-sm:w-full max-sm:items-center max-sm:justify-between">
        Priority{' '}
        <span
          className={cn(
            'flex items-center justify-end gap-0.5 text-xl font-semibold tabular-nums',
            raised ? 'text-good' : 'text-ink',
          )}
        >
          {raised && (
            <>
              <s className="text-faint text-base font-normal">{raisedFrom}</s>
              <ChevronsUp role="img" aria-label="raised to" className="size-5" />
            </>
          )}
          {arp}
        </span>
      </span>
    </li>
  );
}

function FlowChip({ flow: { service, emergency } }: { flow: RadioFlow }): ReactNode {
  const icon = emergency ? <Siren /> : (lookUp(ICONS, service) ?? <Mic />);
  return (
    <span
      className={cn(
        'inline-flex h-8 items-center gap-1.5 rounded-full px-2.5 font-medium whitespace-nowrap max-sm:text-xs [&_svg]:size-4',
        'duration-500 motion-safe:transition-[translate] starting:translate-y-8',
        emergency ? 'bg-(--level-3) text-white' : 'bg-(--series-2)/20',
      )}
    >
      {icon} {service}
    </span>
  );
}

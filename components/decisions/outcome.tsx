import { Ban, Check, Eye, Gauge, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { CAUSE_NAMES, KIND_NAMES } from '@/components/domain/causes';
import type { Outputs } from '@/components/live/api';
import { cn } from '@/components/ui/cn';
import { formatRate } from '@/lib/units';
import type { ActionStatus } from '@/server/services/schemas/diameter';

export type DecisionItem = Outputs['history']['decision'];

const OBSERVED = { Icon: Eye, look: 'text-muted border border-dashed border-line-strong' };
const MARKS = {
  WOULD_DROP: OBSERVED,
  WOULD_REFUSE: OBSERVED,
  WOULD_THROTTLE: OBSERVED,
  THROTTLE: { Icon: Gauge, look: 'bg-raised text-muted' },
  DROP: { Icon: X, look: 'bg-accent/12 text-accent' },
  REFUSAL: { Icon: Ban, look: 'bg-raised text-muted' },
  ADMISSION: { Icon: Check, look: 'bg-good/12 text-good' },
};

export function isCriticalLoss({ kind, subject }: DecisionItem): boolean {
  return subject.critical && (kind === 'DROP' || kind === 'REFUSAL');
}

export function OutcomeMark({ decision }: { decision: DecisionItem }): ReactNode {
  const { Icon, look } = MARKS[decision.kind];
  return (
    <span
      aria-hidden
      className={cn(
        'grid size-5 shrink-0 place-items-center rounded-full',
        look,
        isCriticalLoss(decision) && 'bg-danger/12 text-danger',
      )}
    >
      <Icon className="size-3" strokeWidth={2.5} />
    </span>
  );
}

/** "Dropped: congestion". What a gateway has not confirmed does not read as done. */
export function outcomeInWords({ kind, facts }: DecisionItem, atGateway?: ActionStatus): string {
  const deed = kind === 'DROP' ? 'Drop' : 'Throttle';
  if (atGateway === 'FAILED') return `${deed} failed at the gateway`;
  if (atGateway === 'PENDING') return `${deed} awaits the gateway`;
  if (facts.cause === 'THROTTLED') return `${KIND_NAMES[kind]} to ${formatRate(facts.toKbps)}`;
  const cause = CAUSE_NAMES[facts.cause];
  return `${KIND_NAMES[kind]}: ${cause.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase())}`;
}

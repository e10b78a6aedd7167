import { Ban, Check, Merge, Minus, Plus, type LucideIcon } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { Badge, type Tone } from '@/components/ui/badge';
import { cn } from '@/components/ui/cn';
import type { LearningStep } from '@/server/filters/schemas/learning';
import { filterInWords, MERGE_WORDS, partsOfMerge, stepInWords } from '@/server/filters/schemas/words';

const LOOKS: Record<LearningStep['kind'] | 'expired', [word: string, tone: Tone, icon: LucideIcon]> = {
  added: ['Learnt', 'neutral', Plus],
  merged: ['Merged', 'accent', Merge],
  full: ['No room', 'warning', Ban],
  covered: ['Covered', 'outline', Check],
  ignored: ['Ignored', 'outline', Minus],
  expired: ['Expired', 'outline', Minus],
};

export function StepBadge({ kind }: { kind: keyof typeof LOOKS }): ReactNode {
  const [word, tone, Icon] = LOOKS[kind];
  return (
    <Badge tone={tone}>
      <Icon aria-hidden /> {word}
    </Badge>
  );
}

/** What a step did, to stand beside its badge. */
export function StepWords({ step }: { step: LearningStep }): ReactNode {
  if (step.kind === 'added' && step.movedFrom === undefined) return filterInWords(step.filter.components);
  if (step.kind !== 'merged') return stepInWords(step);
  return (
    <>
      <p>
        <span className="font-medium">{filterInWords(step.filter.components)}</span>
        <span className="text-muted">, keeping {MERGE_WORDS[step.kept]}</span>
      </p>
      <dl className="text-muted mt-1 grid grid-cols-[3.5rem_minmax(0,1fr)] gap-x-2 gap-y-0.5 border-l-2 pl-2.5 text-xs">
        {partsOfMerge(step).map(([role, filter]) => (
          <Fragment key={filter}>
            <dt className="text-faint">{role}</dt>
            <dd>{filter}</dd>
          </Fragment>
        ))}
      </dl>
      {step.movedFrom !== undefined && <p className="text-muted">The flow has left bearer {step.movedFrom}.</p>}
    </>
  );
}

/** How full a template is. */
export function Slots({ used, slots }: { used: number; slots: number }): ReactNode {
  return (
    <span role="img" aria-label={`${used} of ${slots} slots used`} className="inline-flex h-5 items-center gap-0.5">
      {Array.from({ length: slots }, (_, slot) => (
        <span key={slot} className={cn('h-3 w-1 rounded-full', slot < used ? 'bg-faint' : 'bg-line')} />
      ))}
    </span>
  );
}

import { CircleX } from 'lucide-react';
import { createContext, use, useState, type ReactNode } from 'react';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import type { BearerSummary } from '@/server/services/network/bearer-summary';
import { PreemptDialog, type Preemptable } from './preempt-dialog';

const Choose = createContext<((bearer: Preemptable) => void) | undefined>(undefined);

/** The dialog lives above the live list, so that it stays open, on the same bearer, when the rows change. */
export function Preemption({ allowed, children }: { allowed: boolean; children: ReactNode }): ReactNode {
  const [chosen, setChosen] = useState<Preemptable>();
  const operator = useHasRole('operator');
  return (
    <Choose value={allowed && operator ? setChosen : undefined}>
      {children}
      {chosen && <PreemptDialog bearer={chosen} onClose={() => setChosen(undefined)} />}
    </Choose>
  );
}

export function PreemptButton({ bearer }: { bearer: Preemptable & Pick<BearerSummary, 'onProtectedApn'> }): ReactNode {
  const choose = use(Choose);
  if (!choose || !bearer.arp.vulnerable || bearer.onProtectedApn) return null;
  const label = `Pre-empt ${bearer.name}`;
  return (
    <Button
      variant="ghost"
      size="icon"
      aria-label={label}
      title={label}
      className="size-6 align-middle"
      onClick={() => choose(bearer)}
    >
      <CircleX />
    </Button>
  );
}

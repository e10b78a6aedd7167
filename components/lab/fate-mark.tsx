import type { ReactNode } from 'react';
import { FATES, type Fate, type Frame } from '@/server/services/schemas/lab';

/** The engine serves everyone in an overloaded cell, but they must not look like people who are doing well. */
export type Look = Fate | 'overloaded';

export const LOOK_WORDS: Record<Look, string> = {
  idle: 'not in use',
  served: 'served',
  overloaded: 'in overload',
  slowed: 'slowed',
  dropped: 'dropped',
  refused: 'refused',
};

const FATE_OF_LETTER = new Map<string, Fate>(Object.entries(FATES).map(([fate, letter]) => [letter, fate as Fate]));

export function looksOf({ people, loadPct }: Frame): Look[] {
  return people.split('').map((letter) => {
    const fate = FATE_OF_LETTER.get(letter) ?? 'idle';
    return fate === 'served' && loadPct > 100 ? 'overloaded' : fate;
  });
}

/** Drawn about the origin, in a square of 10. Each has its own shape, so that colour is never the only sign. */
export const SHAPES: Record<Look, ReactNode> = {
  idle: <circle r="1.1" fill="var(--line-strong)" />,
  served: <circle r="3.7" fill="var(--good)" />,
  overloaded: <path d="M0-4.3 4.3 0 0 4.3-4.3 0Z" fill="var(--level-3)" />,
  slowed: (
    <>
      <circle r="3.2" fill="none" stroke="var(--warning)" />
      <path d="M-3.2 0a3.2 3.2 0 0 0 6.4 0Z" fill="var(--warning)" />
    </>
  ),
  dropped: (
    <path d="m-2.7-2.7 5.4 5.4m0-5.4-5.4 5.4" stroke="var(--series-1)" strokeWidth="1.6" strokeLinecap="round" />
  ),
  refused: <circle r="3.1" fill="none" stroke="var(--series-3)" strokeWidth="1.1" />,
};

export function FateMark({ look }: { look: Look }): ReactNode {
  return (
    <svg aria-hidden viewBox="-5 -5 10 10" className="size-3.5 shrink-0">
      {SHAPES[look]}
    </svg>
  );
}

import { Pause, Play } from 'lucide-react';
import { useState, type DOMAttributes, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';

export interface Hold {
  /** Paused, or being pointed at or stepped through. */
  readonly held: boolean;
  readonly paused: boolean;
  readonly togglePause: () => void;
  /** Spread on the element around the list. */
  readonly area: DOMAttributes<HTMLElement>;
}

/** Keeps a live list still, so that the row one aims at is the row one gets. */
export function useHold(): Hold {
  const [paused, setPaused] = useState(false);
  const [pointed, setPointed] = useState(false);
  const [focused, setFocused] = useState(false);
  return {
    held: paused || pointed || focused,
    paused,
    togglePause: () => setPaused(!paused),
    area: {
      onPointerMove: (event) => setPointed(event.pointerType === 'mouse'),
      onPointerLeave: () => setPointed(false),
      onFocus: (event) => setFocused(event.target.matches(':focus-visible')),
      onBlur: () => setFocused(false),
    },
  };
}

export function HoldButton({ hold, what }: { hold: Hold; what: string }): ReactNode {
  const { paused, held, togglePause } = hold;
  return (
    <span className="flex items-center gap-1">
      {held && <span className="text-warning text-xs">{paused ? 'Paused' : 'Held'}</span>}
      <Button variant="ghost" size="icon" aria-label={`${paused ? 'Resume' : 'Pause'} ${what}`} onClick={togglePause}>
        {paused ? <Play /> : <Pause />}
      </Button>
    </span>
  );
}

/** For a list that shares its query with others: `value`, or what it was when the hold began. */
export function useHeldValue<Value>(value: Value, held: boolean): Value {
  const [kept, setKept] = useState(value);
  if (!held && kept !== value) setKept(value);
  return held ? kept : value;
}

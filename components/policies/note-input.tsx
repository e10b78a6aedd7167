import type { ReactNode } from 'react';
import { Input } from '@/components/ui/form';

const MAX_NOTE_LENGTH = 500;

interface NoteInputProps {
  note: string;
  onNote: (note: string) => void;
  className?: string;
}

export function NoteInput({ note, onNote, className }: NoteInputProps): ReactNode {
  return (
    <Input
      aria-label="Note"
      placeholder="Why this change? (optional)"
      maxLength={MAX_NOTE_LENGTH}
      spellCheck
      value={note}
      onChange={(event) => onNote(event.target.value.replace(/\p{Cc}/gu, ' '))}
      className={className}
    />
  );
}

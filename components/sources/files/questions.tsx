import { CircleHelp } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import type { Mapping, Question } from '@/server/services/schemas/mapping';
import { TypedField } from './fields';

interface QuestionsProps {
  questions: readonly Question[];
  onAnswer: (patch: Mapping) => void;
}

export function Questions({ questions, onAnswer }: QuestionsProps): ReactNode {
  return questions.map(({ field, cause, choices }) => (
    <section
      key={cause}
      aria-label={`Question: ${cause}`}
      className="border-warning/30 bg-warning/8 flex gap-3 rounded-lg border px-4 py-3"
    >
      <CircleHelp aria-hidden className="text-warning mt-0.5 size-4 shrink-0" />
      <div className="flex min-w-0 flex-col gap-2.5">
        <p role="status" className="font-medium wrap-anywhere">
          {cause}
        </p>
        <div className="flex flex-wrap gap-2">
          {choices.map(({ label, patch }) => (
            <Button
              key={label}
              className="h-auto min-h-8 shrink py-1 text-left wrap-anywhere whitespace-normal"
              onClick={() => onAnswer(patch)}
            >
              {label}
            </Button>
          ))}
          {field === 'day' && (
            <TypedField label="They are of" type="date" value="" onCommit={(day) => onAnswer({ day })} />
          )}
          {field !== 'day' && choices.length === 0 && <p className="text-muted">Settle it under “How it is read”.</p>}
        </div>
      </div>
    </section>
  ));
}

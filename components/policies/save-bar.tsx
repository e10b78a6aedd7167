import { CircleAlert, TriangleAlert } from 'lucide-react';
import { useEffect, useEffectEvent, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Form } from '@/components/ui/form';
import { plural } from '@/lib/units';
import { NoteInput } from './note-input';

interface SaveBarProps {
  changes: number;
  errors: number;
  warnings: number;
  note: string;
  saving: boolean;
  onNote: (note: string) => void;
  onDiscard: () => void;
  onReview: () => void;
  onSave: () => void;
  /** Notices about the save, which stay in view with the bar. */
  children: ReactNode;
}

function goToFirstError(): void {
  document.querySelector<HTMLElement>('main [aria-invalid=true]')?.focus();
}

export function SaveBar(props: SaveBarProps): ReactNode {
  const { changes, errors, warnings, note, saving, onNote, onDiscard, onReview, onSave, children } = props;
  const submit = (): void => {
    if (errors > 0) goToFirstError();
    else if (changes > 0 && !saving) onSave();
  };
  const saveOnShortcut = useEffectEvent((event: KeyboardEvent) => {
    if (!(event.ctrlKey || event.metaKey) || event.shiftKey || event.altKey || event.key.toLowerCase() !== 's') return;
    event.preventDefault();
    if (!document.querySelector('[role=dialog][data-state=open]')) submit();
  });
  useEffect(() => {
    window.addEventListener('keydown', saveOnShortcut);
    return () => window.removeEventListener('keydown', saveOnShortcut);
  }, []);

  if (changes === 0) return null;
  return (
    <Form
      aria-label="Unsaved changes"
      onSubmit={submit}
      className="bg-surface border-line-strong sticky bottom-0 z-20 -mx-3 -mb-3 flex flex-col gap-2 border-t px-3 py-2 shadow-[0_-4px_16px_rgb(0_0_0/0.08)] lg:-mx-5 lg:-mb-4 lg:px-5"
    >
      {children}
      <div className="flex flex-wrap items-center justify-end gap-2">
        <p role="status" className="flex items-center gap-2 pr-2 font-medium whitespace-nowrap tabular-nums">
          <span aria-hidden className="bg-accent size-2 rounded-full" /> {plural(changes, 'change')}
        </p>
        {errors > 0 && (
          <Button variant="ghost" className="text-danger hover:text-danger px-2" onClick={goToFirstError}>
            <CircleAlert /> {plural(errors, 'error')}
          </Button>
        )}
        {warnings > 0 && (
          <Button variant="ghost" className="text-warning hover:text-warning px-2" onClick={onReview}>
            <TriangleAlert /> {plural(warnings, 'warning')}
          </Button>
        )}
        <NoteInput note={note} onNote={onNote} className="flex-1 basis-32" />
        <div className="flex gap-2 max-sm:w-full max-sm:*:flex-1">
          <Button disabled={saving} onClick={onDiscard}>
            Discard
          </Button>
          <Button disabled={errors > 0 || saving} onClick={onReview}>
            Review
          </Button>
          <Button type="submit" variant="primary" aria-keyshortcuts="Control+S Meta+S" disabled={errors > 0 || saving}>
            Save and activate
            <kbd aria-hidden className="text-2xs rounded bg-black/20 px-1 font-sans max-lg:hidden">
              {navigator.userAgent.includes('Mac') ? '⌘S' : 'Ctrl S'}
            </kbd>
          </Button>
        </div>
      </div>
    </Form>
  );
}

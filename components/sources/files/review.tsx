import { FileSpreadsheet } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { api } from '@/components/live/api';
import { useIsSimulated } from '@/components/live/connection';
import { useAction } from '@/components/live/use-action';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Checkbox } from '@/components/ui/form';
import { Card } from '@/components/ui/panel';
import { Notice } from '@/components/ui/states';
import { plural } from '@/lib/units';
import { describeFormat } from '@/server/services/schemas/imports';
import { MappingForm } from './mapping-form';
import { PreviewPanels } from './preview-panels';
import { Progress } from '@/components/ui/progress';
import { Questions } from './questions';
import { usePreview } from './use-preview';
import { useUpload, type Source } from './use-upload';

interface ReviewProps {
  source: Source;
  place: { index: number; count: number };
  unattended: boolean;
  onSkip: () => void;
  onStop: () => void;
  onImported: (id: number, unattended: boolean) => void;
}

/** What was understood of a file, before anything is stored. */
export function Review({ source, place, unattended, onSkip, onStop, onImported }: ReviewProps): ReactNode {
  const { id, sent, error } = useUpload(source);
  const { preview, progress, mapping, corrected, correct, reset, ...reading } = usePreview(id);
  const simulated = useIsSimulated();
  const [saveChoice, setSave] = useState<boolean>();
  const start = useAction(api.imports.upload.import.mutationOptions());
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);

  const started = start.isPending || start.isSuccess;
  const fault = started ? undefined : (error ?? reading.fault);
  const busy = !fault && !started && progress !== undefined;
  const questions = preview?.survey.questions ?? [];
  const ready = preview !== undefined && !busy && !fault && questions.length === 0 && !simulated && !started;
  // A correction to one file must not change a saved mapping unasked.
  const save = saveChoice ?? (corrected && !preview?.savedFrom);
  const left = place.count - place.index;
  const importIt = (save: boolean, goOn: boolean): void => {
    if (id) start.mutate({ id, save }, { onSuccess: (job) => onImported(job.id, goOn) });
  };

  const goesByItself = unattended && ready && start.isIdle && !corrected && preview.savedFrom !== null;
  useEffect(() => {
    if (goesByItself) importIt(false, true);
  });

  return (
    <>
      <Card className="sticky top-2 z-10 flex flex-wrap items-center gap-x-4 gap-y-2 px-4 py-2.5 shadow-xs max-lg:static">
        <div className="flex min-w-48 flex-1 items-center gap-3">
          <FileSpreadsheet aria-hidden className="text-faint size-5 shrink-0" />
          <div className="min-w-0">
            <h2 ref={heading} tabIndex={-1} className="truncate font-semibold outline-none">
              {source.name}
            </h2>
            <p className="text-faint text-xs">
              {place.count > 1 && `File ${place.index + 1} of ${place.count} · `}
              {preview && `${describeFormat(preview.survey)} · `}Nothing is stored yet
            </p>
          </div>
        </div>
        {busy && <Progress label={id ? 'Reading' : 'Sending'} share={id ? progress : sent} />}
        {preview && !simulated && (
          <Checkbox
            label={preview.savedFrom ? 'Update the saved mapping' : 'Save mapping for files with these columns'}
            checked={save}
            onChange={({ target }) => setSave(target.checked)}
            className="text-muted"
          />
        )}
        <div className="flex flex-wrap gap-2">
          <Button variant="ghost" onClick={onStop}>
            Cancel
          </Button>
          {left > 1 && <Button onClick={onSkip}>Skip</Button>}
          {left > 1 && (
            <Button disabled={!ready} onClick={() => importIt(true, true)}>
              Save mapping and import all {left}
            </Button>
          )}
          <Button variant="primary" disabled={!ready} onClick={() => importIt(save, unattended)}>
            Import{preview && questions.length === 0 && !fault && ` ${plural(preview.survey.samples, 'sample')}`}
          </Button>
        </div>
      </Card>

      {fault && <Notice tone="danger">{fault}</Notice>}
      {preview?.savedFrom && (
        <Notice>Read with the mapping saved from {preview.savedFrom}, which has the same columns.</Notice>
      )}
      {preview && (
        <div className="grid items-start gap-3 lg:grid-cols-[minmax(0,1fr)_21rem] 2xl:grid-cols-[minmax(0,1fr)_26rem]">
          <div aria-busy={busy} className={cn('flex min-w-0 flex-col gap-3 transition-opacity', busy && 'opacity-60')}>
            {!fault && <Questions questions={questions} onAnswer={correct} />}
            {!fault && <PreviewPanels preview={preview} />}
          </div>
          <MappingForm
            survey={preview.survey}
            mapping={mapping}
            onChange={correct}
            onReset={corrected ? reset : undefined}
          />
        </div>
      )}
    </>
  );
}

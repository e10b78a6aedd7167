import { FileUp } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { buttonClass } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { MAX_UPLOAD_MIB } from '@/server/services/schemas/imports';

export function DropZone({ onFiles }: { onFiles: (files: File[]) => void }): ReactNode {
  const [hovering, setHovering] = useState(false);

  // The whole window takes the drop: a near miss would otherwise make the browser leave the console for the file.
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setHovering(event.type === 'dragover');
      if (event.type === 'drop') onFiles([...event.dataTransfer.files]);
    };
    const listening = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      window.addEventListener(type, onDrag, { signal: listening.signal });
    }
    return () => listening.abort();
  }, [onFiles]);

  return (
    <label
      className={cn(
        'border-line-strong bg-surface hover:border-faint outline-accent flex cursor-pointer flex-col items-center gap-1 rounded-lg border border-dashed px-6 py-9 text-center transition-colors has-focus-visible:outline-2',
        hovering && 'border-accent bg-accent/5',
      )}
    >
      <FileUp aria-hidden className={cn('text-faint mb-2 size-6', hovering && 'text-accent')} />
      <span className="text-base font-semibold">Drop your cells’ load here</span>
      <span className="text-faint max-w-lg">
        CSV, TSV, Excel or 3GPP PM XML, plain or gzipped, up to {MAX_UPLOAD_MIB} MiB each. You see what was understood
        before anything is stored.
      </span>
      <span className={buttonClass({ variant: 'primary', className: 'mt-3' })}>Choose files</span>
      <input
        type="file"
        multiple
        aria-label="Choose files"
        className="sr-only"
        onChange={({ target }) => onFiles([...(target.files ?? [])])}
      />
    </label>
  );
}

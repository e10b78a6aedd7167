import { FileUp } from 'lucide-react';
import { useLayoutEffect, useState, type ReactNode } from 'react';
import { buttonClass } from './button';
import { cn } from './cn';

interface DropZoneProps {
  title: string;
  multiple?: boolean;
  className?: string;
  onFiles: (files: File[]) => void;
  /** What it takes. */
  children: ReactNode;
}

export function DropZone({ title, multiple = false, className, onFiles, children }: DropZoneProps): ReactNode {
  const label = multiple ? 'Choose files' : 'Choose a file';
  const [hovering, setHovering] = useState(false);

  // The whole window takes the drop: a near miss would otherwise make the browser leave the console for the file.
  // It listens before the zone is painted, so that no drop onto a visible zone is lost.
  useLayoutEffect(() => {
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
        'border-line-strong bg-surface hover:border-faint outline-accent flex cursor-pointer flex-col items-center justify-center gap-1 rounded-lg border border-dashed px-6 py-9 text-center transition-colors has-focus-visible:outline-2',
        hovering && 'border-accent bg-accent/5',
        className,
      )}
    >
      <FileUp aria-hidden className={cn('text-faint mb-2 size-6', hovering && 'text-accent')} />
      <span className="text-base font-semibold">{title}</span>
      <span className="text-faint max-w-lg">{children}</span>
      <span className={buttonClass({ variant: 'primary', className: 'mt-3' })}>{label}</span>
      <input
        type="file"
        multiple={multiple}
        aria-label={label}
        className="sr-only"
        onChange={({ target }) => {
          onFiles([...(target.files ?? [])]);
          // Or choosing the same file again would be no change.
          target.value = '';
        }}
      />
    </label>
  );
}
